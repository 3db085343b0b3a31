using CwPipeline.Platform.Hosting;
using CwPipeline.Platform.Messaging;

namespace CwPipeline.Nights.Bans;

/// <summary>Applies the bans that had to wait for a running replan, or whose process died before it had started their run.</summary>
internal sealed class BanCatchUpJob(BanRepository bans, BanEnforcer enforcer, Outbox outbox, TimeProvider clock) : IPeriodicJob
{
    /// <summary>A shift can run into the next day, in a time zone that is behind UTC.</summary>
    private const int LookbackDays = 3;

    public async Task Run(CancellationToken cancellation)
    {
        foreach (var date in await bans.DatesFrom(DateOnly.FromDateTime(clock.GetUtcNow().UtcDateTime).AddDays(-LookbackDays)))
        {
            await outbox.Send(await enforcer.Enforce(date));
        }
    }
}
