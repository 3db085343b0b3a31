using CwPipeline.Nights.Alerts;
using CwPipeline.Nights.Setups;
using CwPipeline.Platform.Alerts;
using CwPipeline.Platform.Hosting;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Record;

/// <summary>Applies what had to wait for a running revision, what a new setup has changed, and what a process left undone when it died.</summary>
internal sealed class CatchUpJob(
    NightRepository nights, SetupRepository setups, DayPlanner planner, AlertRepository alerts, Outbox outbox, TimeProvider clock) : IPeriodicJob
{
    /// <summary>A shift can run into the next day, in a time zone that is behind UTC.</summary>
    private const int LookbackDays = 3;

    public async Task Run(CancellationToken cancellation)
    {
        var (now, settings) = (clock.GetUtcNow(), await setups.CurrentSettings());
        foreach (var date in await nights.DatesInPlay(DateOnly.FromDateTime(now.UtcDateTime).AddDays(-LookbackDays)))
        {
            try
            {
                await outbox.Send(NightStarter.IsShiftOver(date, settings, now) ? null : await planner.CatchUp(date));
            }
            catch (Exception error) when (error is not StoreOutageException)
            {
                // One date's damaged documents must not hold up the other dates.
                var text = $"The log of {date:O} cannot be applied: {error.Message}";
                await alerts.Raise(new Alert($"{AlertKinds.OrdersOutOfDate}/{date:O}", AlertKinds.OrdersOutOfDate, date, null, text));
            }
        }
    }
}
