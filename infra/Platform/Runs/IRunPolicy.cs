using CwPipeline.Messages;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Platform.Runs;

/// <summary>
/// Lets the layer above decide what a stage's outcome leads to. Both calls are made inside the transaction that commits the stage,
/// in whichever process commits it.
/// </summary>
internal interface IRunPolicy
{
    /// <summary>The message that follows a stage: its outcome, or one that takes that outcome's place.</summary>
    object NextMessage(IStageMessage stage, object outcome);

    /// <summary>Writes whatever must be stored together with the run's next message.</summary>
    Task OnAdvanced(Sql sql, RunRequest run, object next);
}
