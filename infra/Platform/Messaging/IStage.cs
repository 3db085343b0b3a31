using CwPipeline.Platform.Storage;

namespace CwPipeline.Platform.Messaging;

/// <summary>
/// One service's part in a run. <see cref="StepWorker"/> sees to leases, commits and failures. It may be run again after a crash,
/// so whatever it does besides giving its result must be harmless to repeat.
/// </summary>
internal interface IStage<in TMessage>
{
    /// <returns>The message that announces the result.</returns>
    Task<object> Run(TMessage message, StageContext context);
}

/// <param name="ReportProgress">Gives news to whoever is watching.</param>
/// <param name="Cancellation">Set when the process stops, or the work is no longer wanted.</param>
internal sealed record StageContext(Func<string, Task> ReportProgress, CancellationToken Cancellation)
{
    /// <summary>Committed together with the stage's message.</summary>
    public DocumentBatch Results { get; } = new();
}
