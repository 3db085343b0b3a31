using CwPipeline.Core;
using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Nights.Setups;
using CwPipeline.Platform;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Record;

/// <summary>
/// The changes of a record that need no orders to be checked against: a ban for a calendar day, and any withdrawal. Each is stored
/// at once, and the orders follow as soon as they can.
/// </summary>
internal sealed class LogService(Database database, DayRecordReader records, FactRepository facts, SetupRepository setups, DayPlanner planner)
{
    private const int MaxBansOnDate = 100;

    /// <param name="date">The calendar day of its hours.</param>
    /// <exception cref="ConflictException">If every shift that it touches is over.</exception>
    public async Task<FactOutcome> AddBan(DateOnly date, DeclaredBan declared, string? by)
    {
        by = FactService.CheckName(by);
        if (date.Year is < InputLimits.FirstTypedYear or > InputLimits.LastTypedYear)
        {
            throw new BadInputException($"the year {date.Year} is outside {InputLimits.FirstTypedYear} to {InputLimits.LastTypedYear}");
        }

        var problems = new ProblemList();
        var ban =
            DeclaredBans.Read(declared, await setups.City((await setups.GetRequired()).Setup), problems) with { FromDate = date, UntilDate = date };
        var (added, isNew) = await database.Write(async sql =>
        {
            var fact = new Fact(0, date, by, default) { Ban = ban };
            var standing = (await OpenRecords(sql, fact)).SelectMany(record => record.Standing)
                .Where(other => other.Ban is not null && other.Date == date)
                .DistinctBy(other => other.Number).ToList();
            var same = standing.Find(other => DeclaredBans.AreSame(other.Ban! with { FromDate = date, UntilDate = date }, ban));
            return same is not null ? (same, false)
                : standing.Count < MaxBansOnDate ? (await facts.Add(sql, fact), true)
                : throw new ConflictException($"{date:O} has {MaxBansOnDate} added bans already; put lasting ones into the setup's bans.csv");
        });
        var outcome = isNew ? await Apply(added, isWithdrawal: false) : new FactOutcome(added, FactEffect.Unchanged);
        return outcome with { Warnings = problems.ToInputProblems() };
    }

    /// <param name="isBan">Whether the caller takes it for a ban, so that a mistyped number lifts nothing else.</param>
    public async Task<FactOutcome> Withdraw(int number, string? by, bool isBan = false, DateOnly? date = null)
    {
        var (fact, isNew) = await database.Write(async sql =>
        {
            var found = (await facts.Find(sql, number))?.Fact;
            var log = date is { } day ? await records.Read(sql, day) : null;
            if (found is null || (isBan && found.Ban is null) || log?.Facts.All(entry => entry.Fact.Number != number) == true)
            {
                throw new NotFoundException(isBan ? $"there is no ban {number}" : $"there is no entry {number} in the log");
            }

            await (found.Ban is null ? Task.CompletedTask : OpenRecords(sql, found));
            return (found, await FactService.Withdraw(sql, found, FactService.CheckName(by)));
        });
        return isNew ? await Apply(fact, isWithdrawal: true) : new FactOutcome(fact, FactEffect.Unchanged) { IsWithdrawal = true };
    }

    /// <summary>The feed before it stands again. With none, the date has no demand.</summary>
    public async Task<FactOutcome> WithdrawFeed(DateOnly date, int revision, string? by)
    {
        var (fact, isNew) = await database.Write(async sql =>
        {
            var record = await records.Read(sql, date);
            return record.WithdrawalOf(FeedOf(record, revision)) is { } known
                ? (known, false)
                : (await facts.Add(sql, new Fact(0, date, FactService.CheckName(by), default) { WithdrawnFeed = revision }), true);
        });
        return isNew ? await Apply(fact, isWithdrawal: false) : new FactOutcome(fact, FactEffect.Unchanged);
    }

    public static Feed FeedOf(DayRecord record, int revision) =>
        record.Revisions.Select(each => each.Feed).FirstOrDefault(feed => feed.Revision == revision && feed.IsOriginal())
            ?? throw new NotFoundException($"revision {revision} of {record.Date:O} is no feed");

    /// <summary>
    /// Starts whatever runs the change still needs, and says what it does to the first date that it concerns. It may be called again.
    /// </summary>
    public async Task<FactOutcome> Apply(Fact fact, bool isWithdrawal)
    {
        var dates = fact.Ban is null ? [fact.Date] : (await database.Read(sql => OpenRecords(sql, fact))).ConvertAll(record => record.Date);
        List<Step> steps = [];
        foreach (var date in dates)
        {
            steps.AddRange(await planner.CatchUp(date) is { } first ? [first] : []);
        }

        var record = await records.Read(dates[0]);
        var (live, hasRun) = (record.Running ?? record.InForce, record.Revisions.Any(revision => revision.Run is not null));
        var (effect, revision) = (live, record.Waiting) switch
        {
            (_, { } waiting) when record.MayPlanAfresh && hasRun && !waiting.Feed.IsOriginal() => (FactEffect.Revision, waiting),
            (null, _) => (FactEffect.Scheduled, null),
            _ when !record.IsObeyedBy(live) => record.Running is null ? (FactEffect.NotApplied, null) : (FactEffect.Queued, live),
            _ when steps.Count == 0 && record.Running is null && isWithdrawal => (FactEffect.NoneNeeded, null),
            _ => (live.IsWholeNight ? FactEffect.Revision : FactEffect.Replan, (Revision?)live),
        };
        return new FactOutcome(fact, effect, revision?.Row) { Date = record.Date, IsWithdrawal = isWithdrawal, FirstSteps = steps };
    }

    /// <summary>The records of the shifts that a ban touches and that are not over. One that touches none counts for its own date.</summary>
    private async Task<List<DayRecord>> OpenRecords(Sql sql, Fact ban)
    {
        List<DayRecord> near = [];
        foreach (var offset in Enumerable.Range(-2, 4))
        {
            near.Add(await records.Read(sql, ban.Date.AddDays(offset)));
        }

        var touched = near.FindAll(record => FactRepository.Concerns(ban, record.Date, record.Settings));
        return (touched.Count > 0 ? touched : near.FindAll(record => record.Date == ban.Date)).FindAll(record => !record.IsShiftOver) is [_, ..] open
            ? open
            : throw new ConflictException($"the shift of {ban.Date:O} is over, so its bans can no longer change");
    }
}
