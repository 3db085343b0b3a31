using CwPipeline.Messages;
using CwPipeline.Nights.Setups;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Bans;

/// <summary>How a ban that is added now reaches a date's orders.</summary>
internal enum BanRoute
{
    /// <summary>The date has no orders and no run. Its night reads the bans when it starts.</summary>
    NextNight,

    /// <summary>No truck follows the latest revision yet, so the whole night is run again.</summary>
    NewNight,

    /// <summary>Trucks are out, or the orders hold disruptions that a new night would lose.</summary>
    Replan,
}

/// <summary>Where one service date stands, as far as bans are concerned.</summary>
/// <param name="Live">The last revision that has orders, or is going to.</param>
/// <param name="LiveRun">Null until that revision's run has started.</param>
internal sealed record DateState(DateOnly Date, List<NightRevision> Revisions, NightRevision? Live, Feed? LiveFeed, Run? LiveRun, DateTimeOffset Now)
{
    /// <summary>The setup that the live run was planned with, or else the latest.</summary>
    public required Setup Setup { get; init; }

    public bool HasShiftBegun => Now >= Setup.Settings.ShiftStartOn(Date);

    /// <summary>The first time from now on at which a leg can leave.</summary>
    public DateTimeOffset NextDeparture
    {
        get
        {
            var (start, interval) = (Setup.Settings.ShiftStartOn(Date), Setup.Settings.IntervalMinutes);
            return start.AddMinutes(Math.Max(0, Math.Ceiling((Now - start).TotalMinutes / interval)) * interval);
        }
    }

    /// <summary>True from within its last interval, since no leg is left to leave.</summary>
    public bool IsShiftOver => NightStarter.IsShiftOver(Date, Setup.Settings, NextDeparture);

    public BanRoute Route =>
        LiveFeed?.BanChange is null && !Revisions.Exists(row => row is { IsLive: true, RunId: not null }) ? BanRoute.NextNight
        : LiveFeed!.Amendment?.Kind switch
        {
            null when Live!.State != RunState.Completed => BanRoute.NewNight,
            AmendmentKind.Replan => BanRoute.Replan,
            _ => HasShiftBegun ? BanRoute.Replan : BanRoute.NewNight,
        };

    public static async Task<DateState> Read(Sql sql, DocumentStore documents, DateOnly date)
    {
        var revisions = (await NightRepository.All(sql)).FindAll(row => row.Date == date);
        var live = revisions.FindLast(row => row.IsLive);
        var run = live?.RunId is { } id ? await RunRepository.Find(sql, id) : null;
        var feed = live is null ? null : await documents.Get<Feed>(sql, live.FeedId);
        return new DateState(date, revisions, live, feed, run, Sql.Time(sql.Now))
        {
            Setup = await documents.Get<Setup>(sql, run?.Command.Request.Night?.SetupId ?? await SetupRepository.CurrentId(sql)),
        };
    }
}
