using CwPipeline.Nights.Settlement;

namespace CwPipeline.Reporting.Statements;

/// <summary>Cash that one side owes another. A side that is null is the city.</summary>
/// <param name="Amount">Never negative.</param>
internal sealed record Debt(Party? Payer, Party? Payee, decimal Amount)
{
    /// <summary>A negative amount is owed the other way.</summary>
    public static Debt Of(Party? payer, Party? payee, decimal amount) => amount < 0 ? new(payee, payer, -amount) : new(payer, payee, amount);
}
