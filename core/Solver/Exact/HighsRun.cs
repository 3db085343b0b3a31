using System.Runtime.InteropServices;
using CwPipeline.Domain;
using static CwPipeline.Core.Solver.Exact.HighsApi;

namespace CwPipeline.Core.Solver.Exact;

/// <summary>One solve by HiGHS, whose progress another thread may read.</summary>
internal sealed class HighsRun(IntegerProgram program, double[]? hint, DateTimeOffset until, CancellationToken cancellation)
{
    private volatile EngineResult soFar = new(null, null, IsFinished: false);

    /// <summary>The latest solution and bound that HiGHS has reported through its callback.</summary>
    public EngineResult SoFar => soFar;

    public EngineResult Solve()
    {
        var (highs, columns, rows) = (Highs_create(), program.Values.Count, program.Rows);
        Callback callback = OnCallback;
        try
        {
            Check(Highs_setBoolOptionValue(highs, "output_flag", 0));
            Check(Highs_setDoubleOptionValue(highs, "mip_rel_gap", 0));
            Check(Highs_passMip(
                highs, columns, rows.Count, program.Entries.Count, ByColumn, Maximise, 0,
                [.. program.Values], new double[columns], [.. program.UpperBounds],
                [.. rows.Select(row => row.Lower)], [.. rows.Select(row => row.Upper)], [.. program.ColumnStarts], [.. program.EntryRows],
                [.. program.Entries], [.. Enumerable.Range(0, columns).Select(column => program.IsInteger(column) ? Integer : Continuous)]));
            Check(hint is null ? 0 : Highs_setSolution(highs, hint, 0, 0, 0));
            Check(Highs_setDoubleOptionValue(highs, "time_limit", Math.Max(0.001, (until - DateTimeOffset.UtcNow).TotalSeconds)));
            Check(Highs_setCallback(highs, Marshal.GetFunctionPointerForDelegate(callback), 0));
            Array.ForEach(Enum.GetValues<CallbackType>(), type => Check(Highs_startCallback(highs, type)));
            Check(Highs_run(highs));

            var (values, status) = (new double[columns], Highs_getModelStatus(highs));
            if (status is not (Optimal or Infeasible or UnboundedOrInfeasible or TimeLimit or Interrupted))
            {
                return EngineResult.Failed($"it stopped with the model status {status}");
            }

            return Highs_getIntInfoValue(highs, "primal_solution_status", out var found) != Failed && found == Feasible
                && Highs_getSolution(highs, values, 0, 0, 0) != Failed && Highs_getDoubleInfoValue(highs, "mip_dual_bound", out var bound) != Failed
                ? new EngineResult(values, bound, status == Optimal)
                : new EngineResult(null, null, status is Infeasible or UnboundedOrInfeasible);
        }
        finally
        {
            Highs_destroy(highs);
            GC.KeepAlive(callback);
        }
    }

    private static void Check(int status)
    {
        if (status == Failed)
        {
            throw new UnavailableException("HiGHS failed on the model");
        }
    }

    private static double[] Read(nint output, string item, int count)
    {
        var values = new double[count];
        Marshal.Copy(Highs_getCallbackDataOutItem(output, item), values, 0, count);
        return values;
    }

    private void OnCallback(CallbackType type, nint message, nint output, nint input, nint user)
    {
        if (type == CallbackType.MipImprovingSolution)
        {
            soFar = soFar with { Values = Read(output, "mip_solution", program.Values.Count) };
            return;
        }

        if (type == CallbackType.MipInterrupt)
        {
            soFar = soFar with { Bound = Read(output, "mip_dual_bound", 1)[0] };
        }

        // The first field of the callback's input struct is the interrupt flag.
        Marshal.WriteInt32(input, cancellation.IsCancellationRequested || DateTimeOffset.UtcNow >= until ? 1 : 0);
    }
}
