using CwPipeline.Nights.Alerts;
using CwPipeline.Nights.Approval;
using CwPipeline.Nights.Record;
using CwPipeline.Nights.Setups;
using CwPipeline.Platform.Alerts;
using CwPipeline.Platform.Hosting;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;
using Microsoft.Extensions.Logging;

namespace CwPipeline.Nights.Scheduling;

/// <summary>
/// Starts the run of every date that has a feed and is due, however overdue. It also raises alerts for missing feeds and late runs.
/// </summary>
internal sealed class Scheduler(
    Schedule schedule, SetupRepository setups, NightRepository nights, RunRepository runs, AlertRepository alerts, DayPlanner planner,
    ApprovalMode approval, Outbox outbox, TimeProvider clock, ILogger<Scheduler> log) : IPeriodicJob
{
    /// <summary>How many days back a missing feed still raises an alert.</summary>
    private const int LookbackDays = 7;

    private static readonly TimeSpan LateAfter = TimeSpan.FromMinutes(15);

    private readonly HashSet<DateOnly> checkedForFeed = [];
    private bool hasPublishedApprovalMode;

    public async Task Run(CancellationToken cancellation)
    {
        if (!hasPublishedApprovalMode)
        {
            await approval.Publish();
            hasPublishedApprovalMode = true;
        }

        if (await setups.All() is [_, ..] versions)
        {
            await StartDue(versions[^1]);
            await AlertOnMissingFeeds(versions[^1], since: versions[0].StoredAt);
            await AlertOnLateRuns();
        }
    }

    private async Task StartDue(Setup setup)
    {
        var (now, unpublished) = (clock.GetUtcNow(), await nights.Unpublished());
        var due = unpublished.Where(night => night.IsWaiting && schedule.DueAt(night.Date, setup.Settings) <= now)
            .ToLookup(night => NightStarter.IsShiftOver(night.Date, setup.Settings, now));

        // Past shifts are planned one at a time, oldest first, and only when idle, so that they never delay tomorrow's orders.
        var isIdle = !due[false].Any() && unpublished.All(night => night.State != RunState.Running);
        var withoutCarryOver = due[false].Concat(due[true].Take(isIdle ? 1 : 0));

        var withCarryOver = due[true].Concat(due[false]).Where(night => CarryOverService.FindBlockingNight(night, unpublished) is null);
        foreach (var night in setup.Settings.CarryOver ? withCarryOver : withoutCarryOver)
        {
            await Start(night);
        }
    }

    /// <summary>A night that cannot start, as with a damaged feed or setup, raises an alert and does not block the others.</summary>
    private async Task Start(NightRevision night)
    {
        var date = $"{night.Date:O}";
        try
        {
            if (await planner.CatchUp(night.Date, Prompt.Due) is { } step)
            {
                log.NightStarted(step.RunId, date, night.Revision);
                await outbox.Send(step);
            }
        }
        catch (Exception error) when (error is not StoreOutageException)
        {
            var text = $"The run for {date} cannot start: {error.Message}";
            await alerts.Raise(new Alert($"{AlertKinds.RunFailed}/{date}/{night.Revision}", AlertKinds.RunFailed, night.Date, null, text));
        }
    }

    private async Task AlertOnMissingFeeds(Setup setup, DateTimeOffset since)
    {
        var now = clock.GetUtcNow();
        foreach (var date in Enumerable.Range(-LookbackDays, LookbackDays + 3).Select(DateOnly.FromDateTime(now.UtcDateTime).AddDays))
        {
            if (!checkedForFeed.Contains(date) && schedule.TickFor(date, setup.Settings) is { } tick && tick >= since && tick <= now)
            {
                await nights.AlertIfFeedMissing(date);
                checkedForFeed.Add(date);
            }
        }
    }

    private async Task AlertOnLateRuns()
    {
        foreach (var run in (await runs.Running()).Where(run => run.Command.Request.Night?.Cutoff + LateAfter < clock.GetUtcNow()))
        {
            await alerts.Raise(Alert.ForRun(AlertKinds.RunLate, run.Date, run.Id, $"The orders for {run.Date:O} are late. A service may be down."));
        }
    }
}
