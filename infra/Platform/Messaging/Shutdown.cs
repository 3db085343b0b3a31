namespace CwPipeline.Platform.Messaging;

/// <summary>Cancelled when the process is asked to stop. Long work ends on it, without waiting for the bus to drain.</summary>
internal sealed record Shutdown(CancellationToken Token);
