using CwPipeline.Platform.Storage;

namespace CwPipeline.Platform.Messaging;

/// <summary>
/// One service's part of a run. <see cref="StepWorker"/> handles leases, commits and failures. A stage may run again
/// after a crash, so its side effects must be idempotent.
/// </summary>
internal interface IStage<in TMessage>
{
    /// <returns>The message that announces the result.</returns>
    Task<object> Run(TMessage message, StageContext context);
}

/// <summary>What a stage is given while it runs.</summary>
/// <param name="ReportProgress">Publishes a progress message, which the CLI and the console show.</param>
/// <param name="Cancellation">Set when the process stops, or the work is no longer wanted.</param>
internal sealed record StageContext(Func<string, Task> ReportProgress, CancellationToken Cancellation)
{
    /// <summary>Publishes how much of the run is done, from 0 to 1, for a progress bar. It does not wait for the bus.</summary>
    public Action<double> ReportShare { get; init; } = _ => { };

    /// <summary>The stage's output documents. They are committed in one transaction with the message that it returns.</summary>
    public DocumentBatch Results { get; } = new();
}
