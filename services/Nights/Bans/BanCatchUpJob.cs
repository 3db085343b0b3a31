using CwPipeline.Nights.Alerts;
using CwPipeline.Platform.Alerts;
using CwPipeline.Platform.Hosting;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Bans;

/// <summary>Applies the bans that had to wait for a running replan, or whose process died before it had started their run.</summary>
internal sealed class BanCatchUpJob(BanRepository bans, BanEnforcer enforcer, AlertRepository alerts, Outbox outbox, TimeProvider clock)
    : IPeriodicJob
{
    /// <summary>A shift can run into the next day, in a time zone that is behind UTC.</summary>
    private const int LookbackDays = 3;

    public async Task Run(CancellationToken cancellation)
    {
        foreach (var date in await bans.DatesFrom(DateOnly.FromDateTime(clock.GetUtcNow().UtcDateTime).AddDays(-LookbackDays)))
        {
            try
            {
                await outbox.Send(await enforcer.Enforce(date));
            }
            catch (Exception error) when (error is not StoreOutageException)
            {
                // One date's damaged documents must not hold up the other dates.
                var text = $"The bans for {date:O} cannot be applied: {error.Message}";
                await alerts.Raise(new Alert($"{AlertKinds.BanNotApplied}/{date:O}", AlertKinds.BanNotApplied, date, null, text));
            }
        }
    }
}
