using CwPipeline.Messages;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Platform.Runs;

/// <summary>
/// A hook through which the nightly workflow decides what follows a stage. Both methods are called inside the transaction that commits the
/// stage, in whichever process commits it.
/// </summary>
internal interface IRunPolicy
{
    /// <summary>The message that follows a stage: its outcome, or a replacement such as a fallback.</summary>
    object NextMessage(IStageMessage stage, object outcome);

    /// <summary>Writes whatever must be stored together with the run's next message.</summary>
    Task OnAdvanced(Sql sql, RunRequest run, object next);
}
