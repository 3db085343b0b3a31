using CwPipeline.Platform.Hosting;
using CwPipeline.Platform.Runs;

namespace CwPipeline.Platform.Messaging;

/// <summary>Resends the overdue steps of every run, whichever process started it.</summary>
internal sealed class OutboxRelay(StepRepository steps, Outbox outbox) : IPeriodicJob
{
    private bool hasExpiredOrphanedLeases;

    public async Task Run(CancellationToken cancellation)
    {
        if (!hasExpiredOrphanedLeases)
        {
            await steps.ExpireOrphanedLeases();
            hasExpiredOrphanedLeases = true;
        }

        await outbox.SendDue();
    }
}
