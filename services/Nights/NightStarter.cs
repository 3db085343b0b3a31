using CwPipeline.Domain.Scenarios;
using CwPipeline.Messages;
using CwPipeline.Nights.Approval;
using CwPipeline.Nights.Setups;
using CwPipeline.Platform;
using CwPipeline.Platform.Hosting;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights;

/// <summary>Starts a night's run. It combines the feed and the latest setup into the files that <c>cw run</c> would be given.</summary>
internal sealed class NightStarter(
    SetupRepository setups, NightRepository nights, CarryOverService carryOvers, ApprovalMode approval, DocumentStore store, NightOptions options,
    TimeProvider clock)
{
    private static readonly TimeSpan MinDesignTime = TimeSpan.FromMinutes(5);

    public static bool IsShiftOver(DateOnly date, Settings settings, DateTimeOffset now) =>
        settings.ShiftStartOn(date).AddHours(settings.ShiftHours) <= now;

    /// <summary>
    /// The first departure for which orders that are begun now can be out, if that is after the start of the shift. Null if they are in time
    /// for the whole shift, or it is over and they are only a look back.
    /// </summary>
    public static DateTimeOffset? LateStart(DateOnly date, Settings settings, DateTimeOffset now)
    {
        var start = settings.ShiftStartOn(date);
        var intervals = Math.Min(settings.Horizon(), Math.Ceiling((now + MinDesignTime - start).TotalMinutes / settings.IntervalMinutes));
        return intervals > 0 && !IsShiftOver(date, settings, now) ? start.AddMinutes(intervals * settings.IntervalMinutes) : null;
    }

    /// <summary>A manual start. It ignores the schedule, but with carry-over it is refused until earlier dates have been planned.</summary>
    public async Task<Step?> StartNow(NightRevision night, int? seed = null)
    {
        var earlier = (await setups.GetRequired()).Setup.Settings.CarryOver
            ? CarryOverService.FindBlockingNight(night, await nights.Unpublished())
            : null;
        return earlier is null
            ? await Start(night, seed)
            : throw new ConflictException($"{earlier.Date:O} must be planned first, since what it leaves is carried over to {night.Date:O}");
    }

    /// <param name="seed">Null for the configured one.</param>
    /// <returns>The run's first step; null if another process started it first.</returns>
    public async Task<Step?> Start(NightRevision night, int? seed = null)
    {
        var (setupId, setup) = await setups.GetRequired();
        var (feed, inputs) = (await store.Get<Feed>(night.FeedId), new DocumentBatch());
        var carry = setup.Settings.CarryOver ? await carryOvers.Into(night.Date) : null;

        // Trucks are waiting for late orders, so those design no fees.
        var startsAt = LateStart(night.Date, setup.Settings, clock.GetUtcNow());
        var request =
            new RunRequest(Guid.CreateVersion7(), startsAt is null ? Job.Design : Job.Plan, night.Date, seed ?? options.Seed, Deadline: null)
            {
                Night = new Night(night.FeedId, setupId, Cutoff(night.Date, setup.Settings), carry is null ? null : inputs.Add(carry))
                {
                    StartsAt = startsAt,
                    NeedsApproval = await approval.IsManual(),
                    FollowsTariff = setup.Settings.TariffPeriod != TariffPeriod.Nightly,
                },
            };

        using var trace = Telemetry.Begin("night", request.RunId);
        var filesId = inputs.AddFiles([.. await store.GetFiles(setup.FilesId), await feed.DemandFile(store)]);
        return await nights.Start(night, new IngestScenario(request, filesId, inputs.AddFiles([])), inputs, setup.Settings);
    }

    /// <summary>
    /// When fee design must end. A late feed gets half of the time until the shift, which leaves the other half for the fallback plan.
    /// </summary>
    private DateTimeOffset Cutoff(DateOnly date, Settings settings)
    {
        var now = clock.GetUtcNow();
        var available = IsShiftOver(date, settings, now)
            ? TimeSpan.MaxValue
            : new[] { (settings.ShiftStartOn(date) - now) / 2, MinDesignTime }.Max();
        return now + new[] { available, options.DesignTime }.Min();
    }
}
