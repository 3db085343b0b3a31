using CwPipeline.Platform.Hosting;
using CwPipeline.Platform.Runs;

namespace CwPipeline.Platform.Messaging;

/// <summary>Keeps every run moving, whichever process began it.</summary>
internal sealed class Relay(StepBook steps, Outbox outbox) : IChore
{
    private bool hasReclaimed;

    public async Task Do(CancellationToken cancellation)
    {
        if (!hasReclaimed)
        {
            await steps.Reclaim();
            hasReclaimed = true;
        }

        await outbox.SendDue();
    }
}
