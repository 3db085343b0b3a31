using CwPipeline.Domain.Scenarios;
using CwPipeline.Nights.Setups;
using CwPipeline.Platform.Runs;

namespace CwPipeline.Nights.Record;

/// <summary>All that has been said of one service date, and the revisions that have answered it, as of one moment.</summary>
/// <param name="Revisions">Oldest first. Each feed that has come is one of them.</param>
/// <param name="Facts">Oldest first, those that are withdrawn included.</param>
/// <param name="Settings">Those of the orders in force, or else of the latest setup.</param>
/// <param name="SetupId">The latest <see cref="Setup"/>.</param>
internal sealed record DayRecord(
    DateOnly Date, DateTimeOffset Now, IReadOnlyList<Revision> Revisions, IReadOnlyList<FactEntry> Facts, Settings Settings, string SetupId)
{
    /// <summary>The revision whose orders apply.</summary>
    public Revision? InForce => Revisions.LastOrDefault(revision => revision.Row.State == RunState.Completed);

    /// <summary>The last revision that planned the date from its feed. Those in force since have only changed its orders.</summary>
    public Revision? Night => Revisions.LastOrDefault(revision => revision.Run is { State: RunState.Completed, Command.Request.Amendment: null });

    public Revision? Running => Revisions.LastOrDefault(revision => revision.Row.State == RunState.Running && !(revision.Number < InForce?.Number));

    public Revision? Latest => Revisions.LastOrDefault(revision => revision.Row.IsLatest);

    /// <summary>The latest revision, if its run is still to start.</summary>
    public Revision? Waiting => Latest is { Run: null } last && Feed?.Digest == last.Feed.Digest ? last : null;

    /// <summary>The latest feed that has not been withdrawn.</summary>
    public Feed? Feed => Revisions.Select(revision => revision.Feed).LastOrDefault(feed => feed.IsOriginal() && !IsWithdrawn(feed));

    /// <summary>The facts that orders must obey.</summary>
    public IEnumerable<Fact> Standing => Facts.Where(entry => entry is { WithdrawnAt: null, Fact.WithdrawnFeed: null }).Select(entry => entry.Fact);

    public DateTimeOffset ShiftStart => Settings.ShiftStartOn(Date);

    public bool IsShiftOver => NightStarter.IsShiftOver(Date, Settings, Now);

    /// <summary>Whether trucks have had orders for it. A date that was first planned after its shift is only a look back.</summary>
    public bool WasDriven => Revisions.Any(revision =>
        revision.Row.State == RunState.Completed && !NightStarter.IsShiftOver(Date, Settings, revision.Run!.StartedAt));

    /// <summary>Whether a whole new night loses nothing: no truck has left, and there is no fact but bans, which a night obeys too.</summary>
    public bool MayPlanAfresh => Feed is not null && (InForce is null
        || (Standing.All(fact => fact.Ban is not null) && (IsShiftOver ? !WasDriven : NightStarter.LateStart(Date, Settings, Now) is null)));

    /// <summary>Differs after any change of the record or of its orders, so a draft can tell that it is out of date.</summary>
    public string Stamp => $"{InForce?.Number}/{Revisions.Count}/{SetupId[..12]}/" +
        string.Join(' ', Facts.Where(entry => entry.WithdrawnAt is null).Select(entry => entry.Fact.Number));

    public bool IsWithdrawn(Feed feed) => WithdrawalOf(feed) is not null;

    public Fact? WithdrawalOf(Feed feed) =>
        Facts.FirstOrDefault(entry => entry.WithdrawnAt is null && entry.Fact.WithdrawnFeed == feed.Revision)?.Fact;

    /// <summary>The latest fact that was added or withdrawn since the revision started.</summary>
    public FactEntry? LastChangeSince(Revision revision) =>
        Facts.LastOrDefault(entry => entry.Fact.WithdrawnFeed is null && revision.Obeyed.Contains(entry.Fact.Number) != (entry.WithdrawnAt is null));

    public bool HasFactsOf(Revision revision) => revision.Obeyed.SetEquals(Standing.Select(fact => fact.Number));

    /// <summary>Whether the revision was planned from the feed and the facts that stand now.</summary>
    public bool IsObeyedBy(Revision revision) => revision.Feed.Digest == (Feed?.Digest ?? "") && HasFactsOf(revision);
}

/// <param name="Run">Null until it starts.</param>
/// <param name="Obeyed">The numbers of the facts that its run was given.</param>
internal sealed record Revision(NightRevision Row, Feed Feed, Run? Run, IReadOnlySet<int> Obeyed)
{
    public int Number => Row.Revision;

    /// <summary>Whether its run plans the whole shift from the depots.</summary>
    public bool IsWholeNight => Run?.Command.Request is { Amendment: null, Night.StartsAt: null };

    public bool HasFailed => Row.State is RunState.Failed or RunState.Cancelled;
}
