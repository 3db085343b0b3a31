using System.Runtime.InteropServices;
using CwPipeline.Platform;

namespace CwPipeline.LowerLevelSolver.Exact;

/// <summary>The HiGHS that OR-Tools ships, through its own C API: OR-Tools' wrapper throws its best plan away at the time limit.</summary>
internal sealed partial class HighsEngine : IExactEngine
{
    private const string Library = "highs";
    private const int ByColumn = 1, Maximise = -1, Integer = 1, Failed = -1, Feasible = 2, Optimal = 7, Infeasible = 8;

    /// <summary>The callbacks in which the simplex method, the interior point method and the search ask whether to stop.</summary>
    private static readonly int[] Interrupts = [1, 2, 6];

    private static readonly Lazy<nint> Handle = new(() =>
    {
        var assembly = typeof(HighsEngine).Assembly;
        NativeLibrary.SetDllImportResolver(assembly, (name, _, _) => name == Library ? Handle!.Value : 0);
        string[] names = ["libhighs.so.1", "libhighs.1.dylib", "highs.dll"];
        return names.Select(name => NativeLibrary.TryLoad(name, assembly, DllImportSearchPath.AssemblyDirectory, out var found) ? found : 0)
            .FirstOrDefault(found => found != 0);
    });

    public HighsEngine()
    {
        if (Handle.Value == 0)
        {
            throw new UnavailableException("the HiGHS library of OR-Tools cannot be loaded here; choose --solver scip or cpsat");
        }
    }

    private delegate void Callback(int kind, nint message, nint output, nint input, nint user);

    public EngineResult Solve(IntegerProgram program, double[]? hint, DateTimeOffset? until, CancellationToken cancellation)
    {
        var (highs, columns, rows) = (Highs_create(), program.Values.Count, program.Rows);

        // The first field of the input is the wish to stop.
        Callback poll = (_, _, _, input, _) =>
            Marshal.WriteInt32(input, cancellation.IsCancellationRequested || DateTimeOffset.UtcNow >= until ? 1 : 0);
        try
        {
            Check(Highs_setBoolOptionValue(highs, "output_flag", 0));
            Check(Highs_setDoubleOptionValue(highs, "mip_rel_gap", 0));
            Check(Highs_passMip(
                highs, columns, rows.Count, program.Entries.Count, ByColumn, Maximise, 0, [.. program.Values], new double[columns], [.. program.Most],
                [.. rows.Select(row => row.Least)], [.. rows.Select(row => row.Most)], [.. program.Starts], [.. program.EntryRows],
                [.. program.Entries], [.. Enumerable.Repeat(Integer, columns)]));
            Check(hint is null ? 0 : Highs_setSolution(highs, hint, 0, 0, 0));
            Check(until is { } time ? Highs_setDoubleOptionValue(highs, "time_limit",
                Math.Max(0.001, (time - DateTimeOffset.UtcNow).TotalSeconds)) : 0);
            Check(Highs_setCallback(highs, Marshal.GetFunctionPointerForDelegate(poll), 0));
            Array.ForEach(Interrupts, kind => Check(Highs_startCallback(highs, kind)));
            Check(Highs_run(highs));
            cancellation.ThrowIfCancellationRequested();

            var values = new double[columns];
            return Highs_getIntInfoValue(highs, "primal_solution_status", out var found) != Failed && found == Feasible
                && Highs_getSolution(highs, values, 0, 0, 0) != Failed && Highs_getDoubleInfoValue(highs, "mip_dual_bound", out var bound) != Failed
                ? new EngineResult(values, bound, Highs_getModelStatus(highs) == Optimal)
                : new EngineResult(null, null, Highs_getModelStatus(highs) == Infeasible);
        }
        finally
        {
            Highs_destroy(highs);
            GC.KeepAlive(poll);
        }
    }

    private static void Check(int status)
    {
        if (status == Failed)
        {
            throw new UnavailableException("HiGHS failed on the model");
        }
    }

    [LibraryImport(Library)]
    private static partial nint Highs_create();

    [LibraryImport(Library)]
    private static partial void Highs_destroy(nint highs);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Highs_setBoolOptionValue(nint highs, string option, int value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Highs_setDoubleOptionValue(nint highs, string option, double value);

    [LibraryImport(Library)]
    private static partial int Highs_passMip(
        nint highs, int columns, int rows, int entries, int format, int sense, double offset, double[] costs, double[] columnLeast,
        double[] columnMost, double[] rowLeast, double[] rowMost, int[] starts, int[] entryRows, double[] entryValues, int[] integrality);

    [LibraryImport(Library)]
    private static partial int Highs_setSolution(nint highs, double[] columns, nint rows, nint columnDuals, nint rowDuals);

    [LibraryImport(Library)]
    private static partial int Highs_setCallback(nint highs, nint callback, nint user);

    [LibraryImport(Library)]
    private static partial int Highs_startCallback(nint highs, int kind);

    [LibraryImport(Library)]
    private static partial int Highs_run(nint highs);

    [LibraryImport(Library)]
    private static partial int Highs_getModelStatus(nint highs);

    [LibraryImport(Library)]
    private static partial int Highs_getSolution(nint highs, [Out] double[] columns, nint columnDuals, nint rows, nint rowDuals);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Highs_getIntInfoValue(nint highs, string name, out int value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Highs_getDoubleInfoValue(nint highs, string name, out double value);
}
