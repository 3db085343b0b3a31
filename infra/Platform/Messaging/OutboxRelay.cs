using CwPipeline.Platform.Hosting;
using CwPipeline.Platform.Runs;

namespace CwPipeline.Platform.Messaging;

/// <summary>Keeps every run moving, whichever process began it.</summary>
internal sealed class OutboxRelay(StepRepository steps, Outbox outbox) : IPeriodicJob
{
    private bool hasReclaimed;

    public async Task Run(CancellationToken cancellation)
    {
        if (!hasReclaimed)
        {
            await steps.Reclaim();
            hasReclaimed = true;
        }

        await outbox.SendDue();
    }
}
