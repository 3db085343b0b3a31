using System.Runtime.InteropServices;

namespace CwPipeline.Core.Solver.Exact;

/// <summary>The C API of the HiGHS that OR-Tools ships, under the names of highs_c_api.h.</summary>
internal static partial class HighsApi
{
    public const int ByColumn = 1, Maximise = -1, Continuous = 0, Integer = 1, Failed = -1, Feasible = 2;
    public const int Optimal = 7, Infeasible = 8, UnboundedOrInfeasible = 9, TimeLimit = 13, Interrupted = 17;

    private const string Library = "highs";

    private static readonly Lazy<nint> Handle = new(() =>
    {
        var assembly = typeof(HighsApi).Assembly;
        NativeLibrary.SetDllImportResolver(assembly, (name, _, _) => name == Library ? Handle!.Value : 0);
        string[] names = ["libhighs.so.1", "libhighs.1.dylib", "highs.dll"];
        return names.Select(name => NativeLibrary.TryLoad(name, assembly, DllImportSearchPath.AssemblyDirectory, out var found) ? found : 0)
            .FirstOrDefault(found => found != 0);
    });

    public delegate void Callback(CallbackType type, nint message, nint output, nint input, nint user);

    public enum CallbackType
    {
        SimplexInterrupt = 1,
        IpmInterrupt = 2,
        MipImprovingSolution = 4,
        MipInterrupt = 6,
    }

    public static bool IsLoaded => Handle.Value != 0;

    [LibraryImport(Library)]
    public static partial nint Highs_create();

    [LibraryImport(Library)]
    public static partial void Highs_destroy(nint highs);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_setBoolOptionValue(nint highs, string option, int value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_setDoubleOptionValue(nint highs, string option, double value);

    [LibraryImport(Library)]
    public static partial int Highs_passMip(
        nint highs, int columns, int rows, int entries, int format, int sense, double offset, double[] costs, double[] columnLeast,
        double[] columnMost, double[] rowLeast, double[] rowMost, int[] starts, int[] entryRows, double[] entryValues, int[] integrality);

    [LibraryImport(Library)]
    public static partial int Highs_setSolution(nint highs, double[] columns, nint rows, nint columnDuals, nint rowDuals);

    [LibraryImport(Library)]
    public static partial int Highs_setCallback(nint highs, nint callback, nint user);

    [LibraryImport(Library)]
    public static partial int Highs_startCallback(nint highs, CallbackType type);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint Highs_getCallbackDataOutItem(nint output, string name);

    [LibraryImport(Library)]
    public static partial int Highs_run(nint highs);

    [LibraryImport(Library)]
    public static partial int Highs_getModelStatus(nint highs);

    [LibraryImport(Library)]
    public static partial int Highs_getSolution(nint highs, [Out] double[] columns, nint columnDuals, nint rows, nint rowDuals);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_getIntInfoValue(nint highs, string name, out int value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_getDoubleInfoValue(nint highs, string name, out double value);
}
