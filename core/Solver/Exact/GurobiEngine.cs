using System.ComponentModel;
using System.Diagnostics;
using CwPipeline.Domain;
using static System.FormattableString;

namespace CwPipeline.Core.Solver.Exact;

/// <summary>
/// Gurobi through its command line, <c>gurobi_cl</c>. That is the same in every version, and a crash in it cannot end this process.
/// </summary>
/// <param name="path">The program, from <see cref="FindProgram"/>.</param>
internal sealed class GurobiEngine(string path) : IExactEngine
{
    /// <summary>Its time limit does not count getting a licence, reading the model or writing the result.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromMinutes(2);

    /// <exception cref="UnavailableException">If it is neither under <c>GUROBI_HOME</c> nor on the path.</exception>
    public static string FindProgram()
    {
        var folders = Environment.GetEnvironmentVariable("GUROBI_HOME") is { Length: > 0 } home
            ? [Path.Combine(home, "bin")]
            : (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries);
        return folders.Select(folder => Path.GetFullPath(Path.Combine(folder, OperatingSystem.IsWindows() ? "gurobi_cl.exe" : "gurobi_cl")))
            .FirstOrDefault(File.Exists) ?? throw new UnavailableException(
                "Gurobi was not found. Install Gurobi Optimizer with a licence where the solver runs, and set GUROBI_HOME to the folder that " +
                "holds bin/gurobi_cl\nor choose --solver scip, highs or cpsat, which are included");
    }

    public EngineResult Solve(IntegerProgram program, double[]? hint, DateTimeOffset until, CancellationToken cancellation)
    {
        var folder = Directory.CreateTempSubdirectory("cw-gurobi-");
        try
        {
            var (model, start, result) = (PathOf("model.mps"), PathOf("start.mst"), PathOf("result.json"));
            File.WriteAllText(model, OrToolsEngine.ExportMps(program, GurobiOutput.NameOf));
            File.WriteAllLines(start, (hint ?? []).Select((value, column) => Invariant($"{GurobiOutput.NameOf(column)} {value:R}")));
            var limit = TimeSpan.FromSeconds(Math.Max(0, (until - DateTimeOffset.UtcNow).TotalSeconds));
            string[] arguments =
            [
                Invariant($"TimeLimit={limit.TotalSeconds:0.###}"), "MIPGap=0", Invariant($"Threads={Environment.ProcessorCount}"),
                $"LogFile={PathOf("gurobi.log")}", $"ResultFile={result}", .. hint is null ? [] : new[] { $"InputFile={start}" }, model,
            ];
            return Run(arguments, limit + Grace, cancellation) is var (exitCode, log)
                ? GurobiOutput.Read(exitCode, log, File.Exists(result) ? File.ReadAllText(result) : null, program.Values.Count)
                : EngineResult.Failed($"it had not ended {Grace.TotalMinutes} minutes after its time limit");
        }
        catch (Exception error) when (error is Win32Exception or IOException)
        {
            return EngineResult.Failed(error.Message);
        }
        finally
        {
            folder.Delete(recursive: true);
        }

        string PathOf(string name) => Path.Combine(folder.FullName, name);
    }

    /// <returns>Null if it had to be stopped.</returns>
    private (int ExitCode, string Log)? Run(string[] arguments, TimeSpan timeout, CancellationToken cancellation)
    {
        using var process = Process.Start(new ProcessStartInfo(path, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        var output = Task.WhenAll(process.StandardOutput.ReadToEndAsync(cancellation), process.StandardError.ReadToEndAsync(cancellation));
        try
        {
            return Task.WhenAll(output, process.WaitForExitAsync(cancellation)).Wait(timeout, cancellation)
                ? (process.ExitCode, string.Join('\n', output.Result))
                : null;
        }
        finally
        {
            process.Kill(entireProcessTree: true);
            process.WaitForExit();
        }
    }
}
