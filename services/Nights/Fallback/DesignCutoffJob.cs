using CwPipeline.Messages;
using CwPipeline.Platform.Hosting;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Runs;

namespace CwPipeline.Nights.Fallback;

/// <summary>Ends a night's fee design at its cutoff, whether the designer is slow, hung or gone.</summary>
internal sealed class DesignCutoffJob(StepRepository steps, Outbox outbox, TimeProvider clock) : IPeriodicJob
{
    public async Task Run(CancellationToken cancellation)
    {
        foreach (var step in await steps.Open())
        {
            if (step.Message is NetworkBuilt built && built.Request.OverrunAt(clock.GetUtcNow()) is { } overrun)
            {
                await outbox.Fail(step, new RunFailed(step.RunId, FailureKind.Unavailable, overrun));
            }
        }
    }
}
