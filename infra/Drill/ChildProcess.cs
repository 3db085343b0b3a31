using System.Collections.Concurrent;
using System.Diagnostics;

namespace CwPipeline.Drill;

/// <summary>A child process, with its standard output and error captured.</summary>
internal sealed class ChildProcess : IDisposable
{
    private static readonly string CwPath = Path.Combine(AppContext.BaseDirectory, "cw.dll");

    private readonly Process process;

    public ChildProcess(string program, IEnumerable<string> arguments, IEnumerable<KeyValuePair<string, string>> environment)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };

        // A drill must never reach a real store, broker or collector through the caller's settings.
        start.Environment.Keys.Where(key => key.Split('_')[0].ToUpperInvariant() is "CW" or "CONNECTIONSTRINGS" or "OTEL" or "RABBITMQ").ToList()
            .ForEach(key => start.Environment.Remove(key));
        environment.ToList().ForEach(setting => start.Environment[setting.Key] = setting.Value);
        start.WorkingDirectory = AppContext.BaseDirectory;

        process = Process.Start(start)!;
        Finished = Task.WhenAll(Collect(process.StandardOutput), Collect(process.StandardError), process.WaitForExitAsync());
    }

    public ConcurrentQueue<string> Lines { get; } = [];

    public string Output => string.Join('\n', Lines);

    public bool HasExited => process.HasExited;

    private Task Finished { get; }

    public static ChildProcess Cw(IEnumerable<string> arguments, IEnumerable<KeyValuePair<string, string>> environment) =>
        new("dotnet", [CwPath, .. arguments], environment);

    /// <summary>Like <see cref="Cw"/>, but a write past <see cref="LimitFileSize"/> fails, where it would otherwise kill the process.</summary>
    public static ChildProcess CwIgnoringFileSizeSignal(IEnumerable<string> arguments, IEnumerable<KeyValuePair<string, string>> environment) =>
        new("sh", ["-c", "trap '' XFSZ; exec dotnet \"$@\"", "sh", CwPath, .. arguments], environment);

    /// <param name="bytes">A number, or "unlimited".</param>
    public async Task LimitFileSize(string bytes)
    {
        if (!HasExited)
        {
            using var limit = new ChildProcess("prlimit", ["--pid", $"{process.Id}", $"--fsize={bytes}:"], []);
            await limit.Exit();
        }
    }

    public async Task<int> Exit()
    {
        await Finished;
        return process.ExitCode;
    }

    /// <summary>Sends SIGTERM, and returns the exit code.</summary>
    public async Task<int> Terminate()
    {
        using var signal = Process.Start("sh", ["-c", $"kill -TERM {process.Id}"]);
        return await Exit();
    }

    /// <summary>Sends SIGKILL, and waits for the process to end.</summary>
    public void Kill(bool withChildren = false)
    {
        process.Kill(withChildren);
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill(withChildren: true);
        process.Dispose();
    }

    // On a thread of its own, since reading a pipe blocks one.
    private Task Collect(StreamReader reader) => Task.Factory.StartNew(
        () =>
        {
            while (reader.ReadLine() is { } line)
            {
                Lines.Enqueue(line);
            }
        },
        CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
