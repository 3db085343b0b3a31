using System.Diagnostics;
using System.Text.Json.Nodes;

namespace CwPipeline.Benchmarks;

/// <summary>Runs cw as a whole process, in a scratch folder.</summary>
internal sealed class Workbench : IDisposable
{
    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("cw-benchmark-");

    public static string Program => Path.Combine(AppContext.BaseDirectory, "cw.dll");

    public string Output => Path.Combine(scratch.FullName, "out");

    public string Generate(SyntheticDistrict district)
    {
        var folder = Path.Combine(scratch.FullName, $"{Guid.NewGuid():N}");
        district.WriteTo(folder);
        return folder;
    }

    public async Task<Measurement> Cw(params string[] arguments)
    {
        var (output, data) = (Output, Path.Combine(scratch.FullName, "data"));
        var start = new ProcessStartInfo("dotnet", [Program, .. arguments, "--out", output, "--data", data])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        var clock = Stopwatch.StartNew();
        using var process = Process.Start(start)!;
        var text = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        var seconds = clock.Elapsed.TotalSeconds;
        return process.ExitCode == 0
            ? new Measurement(JsonNode.Parse(await File.ReadAllTextAsync(Path.Combine(output, "summary.json")))!, seconds, text[1])
            : throw new InvalidOperationException($"cw exited with {process.ExitCode}:\n{string.Concat(text)}");
    }

    public void Dispose() => scratch.Delete(recursive: true);
}

internal sealed record Measurement(JsonNode Summary, double Seconds, string Progress);
