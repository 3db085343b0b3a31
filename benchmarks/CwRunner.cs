using System.CommandLine;
using System.Diagnostics;
using System.Text.Json.Nodes;

namespace CwPipeline.Benchmarks;

/// <summary>Runs cw as a child process in a temporary folder, and measures its time and peak memory.</summary>
/// <param name="program">The executable to run. Null for the cw.dll that is built with the benchmarks.</param>
internal sealed class CwRunner(string? program) : IDisposable
{
    private const int DemandUnmet = 3;

    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("cw-benchmark-");

    public static Option<string> ProgramOption { get; } = new("--cw")
    {
        Description = "The program to time, such as the installed tool. The one that is built here is not compiled ahead, and starts more slowly.",
        Recursive = true,
    };

    public string Output => Path.Combine(scratch.FullName, "out");

    public string Data => Path.Combine(scratch.FullName, "data");

    public static Argument<string[]> ScenariosArgument() => new("SCENARIO")
    {
        Description = $"A folder, or KIND:SEED to generate one of the kinds {string.Join(", ", SyntheticDistrict.Kinds.Keys)}.",
        Arity = ArgumentArity.OneOrMore,
    };

    public string FolderOf(string scenario) =>
        scenario.Split(':') is [var kind, var text] && SyntheticDistrict.Kinds.TryGetValue(kind, out var district) && int.TryParse(text, out var seed)
            ? Generate(district with { Seed = seed })
            : scenario;

    public string Generate(SyntheticDistrict district)
    {
        var folder = Path.Combine(scratch.FullName, $"{Guid.NewGuid():N}");
        district.WriteTo(folder);
        return folder;
    }

    /// <summary>Runs a command that must succeed, though it may leave demand unmet.</summary>
    public async Task<Measurement> Run(params string[] arguments) => await TryRun(arguments) is var run && run.ExitCode is 0 or DemandUnmet
        ? run
        : throw new InvalidOperationException($"cw exited with {run.ExitCode}:\n{run.Progress}");

    public async Task<Measurement> TryRun(params string[] arguments)
    {
        var (stopwatch, summary) = (Stopwatch.StartNew(), Path.Combine(Output, "summary.json"));
        using var process = Start([.. arguments, "--out", Output]);
        var (text, peak) = (Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync()), PeakMemoryOf(process));
        await process.WaitForExitAsync();
        var seconds = stopwatch.Elapsed.TotalSeconds;
        var figures = process.ExitCode is 0 or DemandUnmet && File.Exists(summary) ? JsonNode.Parse(await File.ReadAllTextAsync(summary)) : null;
        return new Measurement(process.ExitCode, figures ?? new JsonObject(), seconds, await peak / 1e6, (await text)[1]);
    }

    /// <summary>Starts the service on the same store, with no limit on requests that a benchmark could reach. The caller ends it.</summary>
    public Process Serve(Uri url, params (string Name, string Value)[] variables)
    {
        var process = Start(["serve", "--urls", $"{url}"], [("Cw__RequestsPerMinute", "100000"), .. variables]);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        return process;
    }

    public void Dispose() => scratch.Delete(recursive: true);

    private Process Start(string[] arguments, params (string Name, string Value)[] variables)
    {
        string[] commandLine = [.. program is null ? ["dotnet", Path.Combine(AppContext.BaseDirectory, "cw.dll")] : new[] { program }, .. arguments];
        var start = new ProcessStartInfo(commandLine[0], [.. commandLine[1..], "--data", Data])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        Array.ForEach(variables, variable => start.Environment[variable.Name] = variable.Value);
        return Process.Start(start)!;
    }

    /// <summary>Polls, because the peak working set can be read only while the process is alive.</summary>
    private static async Task<long> PeakMemoryOf(Process process)
    {
        var peak = 0L;
        try
        {
            for (; !process.HasExited; process.Refresh())
            {
                peak = Math.Max(peak, process.PeakWorkingSet64);
                await Task.Delay(100);
            }
        }
        catch (InvalidOperationException) when (process.HasExited)
        {
        }

        return peak;
    }
}

/// <param name="Summary">The run's <c>summary.json</c>, or an empty object if it has none.</param>
/// <param name="Progress">What it wrote to standard error.</param>
internal sealed record Measurement(int ExitCode, JsonNode Summary, double Seconds, double Megabytes, string Progress)
{
    public double? Profit => (double?)Summary["dispatch"]?["profit"];
}
