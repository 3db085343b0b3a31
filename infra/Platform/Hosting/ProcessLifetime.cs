namespace CwPipeline.Platform.Hosting;

/// <summary>The stop signal and the last store failure of this process. Unlike the host's lifetime, it also exists in CLI commands.</summary>
internal sealed class ProcessLifetime : IDisposable
{
    private readonly CancellationTokenSource stopping = new();

    public ProcessLifetime() => Stopping = stopping.Token;

    /// <summary>Cancelled when the process begins to stop, so that long work ends without waiting for the bus to drain.</summary>
    public CancellationToken Stopping { get; }

    /// <summary>
    /// The last error that kept a step from using the store. A service retries until the store is back, but a CLI command gives up.
    /// </summary>
    public Exception? Outage { get; private set; }

    public void ReportOutage(Exception outage) => Outage = outage;

    public void Stop() => stopping.Cancel();

    public void Dispose() => stopping.Dispose();
}
