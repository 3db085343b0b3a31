using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Core.Inputs.Validation;

/// <summary>Refuses a fee, bonus or charge, or a limit on one, that is not in <see cref="WholeCents"/>.</summary>
internal static class RatePrecision
{
    /// <summary>The cause of the refusal. Null if the rate is fine, or is no number, which the check of its range reports.</summary>
    public static string? Fault(string name, double? rate) => rate is { } figure && double.IsFinite(figure) && !WholeCents.IsWhole(figure)
        ? $"{name} is {figure}, and may have only two decimals; write {Math.Floor(100 * figure) / 100:0.00} or " +
            $"{Math.Ceiling(100 * figure) / 100 + 0.0:0.00}"
        : null;

    /// <summary>The cell's rate without any floating-point error. A finer one rejects the row.</summary>
    public static double? RequireWholeCents(this Row row, string column, double? rate)
    {
        if (Fault(column, rate) is { } cause)
        {
            row.Reject(ProblemCode.FinerThanCents, cause);
        }

        return WholeCents.Round(rate);
    }
}
