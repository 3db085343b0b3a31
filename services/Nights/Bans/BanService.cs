using CwPipeline.Core;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Nights.Setups;
using CwPipeline.Platform;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Bans;

/// <summary>Adds and lifts the bans of single dates, and says what that does to the date's orders.</summary>
internal sealed class BanService(Database database, DocumentStore documents, BanRepository bans, SetupRepository setups, BanEnforcer enforcer)
{
    private const int MaxNameLength = 100;
    private const int MaxBansOnDate = 100;

    /// <exception cref="ConflictException">If the date's shift is over.</exception>
    public async Task<BanOutcome> Add(DateOnly date, DeclaredBan declared, string? by)
    {
        by = CheckName(by);
        if (date.Year is < 1970 or > 2200)
        {
            throw new BadInputException($"the year {date.Year} is outside 1970 to 2200");
        }

        // A replan keeps the setup of the orders that it changes, so the ban must name that one's zones and fleets.
        var before = await enforcer.State(date);
        var setup = before.Route == BanRoute.Replan ? before.Setup : (await setups.GetRequired()).Setup;
        var problems = new ProblemList();
        var ban = DeclaredBans.Read(declared, await setups.City(setup), problems);
        var (added, isNew) = await database.Write(async sql =>
        {
            var (state, inForce) = (await OpenDate(sql, date), await bans.InForce(sql, date));
            if (inForce.Find(known => DeclaredBans.AreSame(known.Ban, ban)) is { } same)
            {
                return (same, false);
            }

            var stored = inForce.Count < MaxBansOnDate
                ? await bans.Add(sql, date, ban, by)
                : throw new ConflictException($"{date:O} has {MaxBansOnDate} added bans already; put lasting ones into the setup's bans.csv");
            if (state.Route == BanRoute.NewNight)
            {
                await RunNightAgain(sql, state, new BanChange(stored.Number, by));
            }

            return (stored, true);
        });
        return (isNew ? await Enforce(added) : new BanOutcome(added, BanEffect.Unchanged)) with { Warnings = problems.ToInputProblems() };
    }

    /// <summary>Starts whatever run a ban still needs. It may be called again, as when the ban had to wait for another run.</summary>
    public async Task<BanOutcome> Enforce(AddedBan added)
    {
        var first = await enforcer.Enforce(added.Date);
        var state = await enforcer.State(added.Date);
        var isObeyed = state.LiveRun is null || (await bans.Of(state.LiveRun.Command.Request)).Missed.TrueForAll(ban => ban.Number != added.Number);
        var effect = state.Route == BanRoute.NextNight ? BanEffect.Scheduled
            : isObeyed ? state.LiveFeed!.Amendment is null ? BanEffect.Revision : BanEffect.Replan
            : state.Live!.State == RunState.Running ? BanEffect.Queued
            : BanEffect.NotApplied;
        return new BanOutcome(added, effect, effect is BanEffect.Scheduled or BanEffect.NotApplied ? null : state.Live) { FirstStep = first };
    }

    /// <summary>A replan cannot take a ban back, so orders that trucks follow, or that were replanned, keep to it.</summary>
    public async Task<BanOutcome> Lift(int number, string? by)
    {
        by = CheckName(by);
        var (added, effect) = await database.Write(async sql =>
        {
            var entry = await bans.Find(sql, number) ?? throw new NotFoundException($"there is no ban {number}");
            var state = await OpenDate(sql, entry.Added.Date);
            var result = !await BanRepository.Lift(sql, number, by) ? BanEffect.Unchanged
                : state.Route == BanRoute.NextNight ? BanEffect.Scheduled
                : state is { Route: BanRoute.NewNight, HasShiftBegun: false } ? BanEffect.Revision
                : BanEffect.Kept;
            if (result == BanEffect.Revision)
            {
                await RunNightAgain(sql, state, new BanChange(number, by));
            }

            return (entry.Added, result);
        });
        var first = effect == BanEffect.Revision ? await enforcer.Enforce(added.Date) : null;
        var revision = effect == BanEffect.Revision ? (await enforcer.State(added.Date)).Live : null;
        return new BanOutcome(added, effect, revision) { IsLift = true, FirstStep = first };
    }

    private static string? CheckName(string? by) => by?.Trim() switch
    {
        null or "" => null,
        { Length: <= MaxNameLength } name when !name.Any(char.IsControl) => name,
        _ => throw new BadInputException($"a name must be at most {MaxNameLength} printable characters"),
    };

    private async Task<DateState> OpenDate(Sql sql, DateOnly date) => await DateState.Read(sql, documents, date) is { IsShiftOver: false } state
        ? state
        : throw new ConflictException($"the shift of {date:O} is over, or has no leg left to leave, so its bans can no longer change");

    /// <summary>
    /// Repeats the latest feed as a new revision, and cancels the date's unfinished runs. It is one transaction with the change of ban,
    /// so from then on no run that started before it can finish, and no replan or approval can build on the old orders.
    /// </summary>
    private async Task RunNightAgain(Sql sql, DateState state, BanChange change)
    {
        // A revision that has not started reads the bans when it does.
        if (state is { LiveFeed.BanChange: not null, LiveRun: null })
        {
            return;
        }

        foreach (var running in state.Revisions.Where(row => row.State == RunState.Running))
        {
            await RunCoordinator.Cancel(sql, running.RunId!.Value);
        }

        var (latest, batch) = (await documents.Get<Feed>(sql, state.Revisions[^1].FeedId), new DocumentBatch());
        var feed = latest with { Revision = latest.Revision + 1, ReceivedAt = Sql.Time(sql.Now), Amendment = null, BanChange = change };
        await NightRepository.AddRevision(sql, feed, batch.Add(feed));
        await documents.Insert(sql, batch);
    }
}
