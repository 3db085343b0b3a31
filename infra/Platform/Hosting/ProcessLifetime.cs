namespace CwPipeline.Platform.Hosting;

internal sealed class ProcessLifetime : IDisposable
{
    private readonly CancellationTokenSource stopping = new();

    public ProcessLifetime() => Stopping = stopping.Token;

    /// <summary>Long work ends on this, without waiting for the bus to drain.</summary>
    public CancellationToken Stopping { get; }

    /// <summary>What kept a step from the store. A service waits such things out, but a command gives up.</summary>
    public Exception? Outage { get; private set; }

    public void Report(Exception outage) => Outage = outage;

    public void Stop() => stopping.Cancel();

    public void Dispose() => stopping.Dispose();
}
