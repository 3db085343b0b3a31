using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;
using CwPipeline.Nights.Approval;
using CwPipeline.Nights.Setups;
using CwPipeline.Platform;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Tariffs;

/// <summary>Starts the runs that propose a tariff: a design on the latest feeds, or the office's own scheme on the days of another.</summary>
internal sealed class TariffStarter(
    Database database, SetupRepository setups, NightRepository nights, SchemeInForceService schemes, RunCoordinator coordinator,
    DocumentStore store, NightOptions options, TimeProvider clock)
{
    /// <summary>A week of feeds shows each weekday once. More than four weeks would bring in sites that have closed.</summary>
    private const int MinDates = 7, MaxDates = 28;

    /// <summary>The days that the office has to decide before the notice must go out.</summary>
    private const int DaysToDecide = 5;

    /// <summary>Each takes minutes of the solvers, which nights need too.</summary>
    private const int MaxRunning = 3;

    /// <summary>The first date of the latest period whose tariff is due.</summary>
    public static DateOnly DuePeriod(Settings settings, DateOnly today) =>
        settings.TariffPeriod.StartOf(today.AddDays(settings.TariffNoticeDays + DaysToDecide));

    /// <param name="from">By default, the first date of the latest period that is due.</param>
    /// <returns>The run's first step. Null if a run with this id has begun already.</returns>
    /// <exception cref="ConflictException">If fees are nightly, or too few feeds are stored.</exception>
    public async Task<Step?> Design(Guid runId, DateOnly? from, string? by)
    {
        var (_, setup) = await setups.GetRequired();
        var (settings, today, inputs) = (setup.Settings, setup.Settings.DateAt(clock.GetUtcNow()), new DocumentBatch());
        var first = settings.TariffPeriod == TariffPeriod.Nightly
            ? throw new ConflictException("fees are set nightly; set tariffPeriod to weekly or monthly in settings.json")
            : from ?? DuePeriod(settings, today);
        if (first > today.AddYears(2) || settings.TariffPeriod.NextStart(first) <= today.AddDays(settings.TariffNoticeDays))
        {
            throw new BadInputException($"a tariff from {first:O} must begin within two years, and its period must outlast the notice");
        }

        var inForce = SchemeInForceService.AdaptToDay((await schemes.InForce(first))?.Scheme ?? Scheme.Market, await setups.City(setup));
        var proposal = new TariffProposal(first, inputs.Add(await LatestFeeds()), inputs.Add(inForce), by);
        return await Start(runId, new TariffRequest(JudgesScheme: false) { Proposal = proposal }, options.Seed, setup.FilesId, inputs);
    }

    /// <summary>Judges a scheme on the same days, setup and seed as another proposal, and proposes it for the same period.</summary>
    public async Task<Step> Judge(ProposedTariff like, Scheme scheme, Scenario city, string? by)
    {
        var (problems, inputs) = (new ProblemList(), new DocumentBatch());
        new SchemeValidator(city, problems, enforcesRanges: true).Check(scheme);
        problems.ThrowIfAny();
        var proposal = like.Proposal with { SchemeId = inputs.Add(scheme.InWholeCents()), By = by };
        var request = new TariffRequest(JudgesScheme: true) { Proposal = proposal };
        return (await Start(Guid.CreateVersion7(), request, like.Run.Command.Request.Seed, like.Run.Command.ScenarioFilesId, inputs))!;
    }

    private Task<Step?> Start(Guid runId, TariffRequest tariff, int seed, string setupFilesId, DocumentBatch inputs)
    {
        var request = new RunRequest(runId, Job.Tariff, tariff.Proposal!.From, seed, Deadline: null) { Tariff = tariff };
        var command = new IngestScenario(request, setupFilesId, inputs.AddFiles([]));
        return database.Write(async sql =>
        {
            if (await RunRepository.Find(sql, runId) is not null)
            {
                return null;
            }

            if ((await TariffRepository.Runs(sql)).Count(run => run.State == RunState.Running) >= MaxRunning)
            {
                throw new ConflictException($"{MaxRunning} tariffs are being worked out already; wait for one, or cancel it");
            }

            await RunRepository.AddLabel(sql, runId, TariffRepository.Label);
            return await coordinator.Start(sql, command, inputs, retried: null);
        });
    }

    private async Task<FeedList> LatestFeeds()
    {
        var versions = (await setups.Rows()).Zip(await setups.All(), (row, setup) => (row.Id, setup.StoredAt)).ToList();
        List<ListedFeed> feeds = [];
        foreach (var date in (await nights.All()).GroupBy(night => night.Date).Reverse().TakeWhile(_ => feeds.Count < MaxDates))
        {
            // A replan or a ban repeats the feed in a later revision, perhaps under a later setup.
            var revisions = await Task.WhenAll(date.Select(async night => (night.FeedId, Feed: await store.Get<Feed>(night.FeedId))));
            if (revisions.Last(each => each.Feed is { Amendment: null, BanChange: null }) is (var id, { Tonnes: > 0 } feed))
            {
                feeds.Insert(0, new ListedFeed(id, versions.LastOrDefault(setup => setup.StoredAt <= feed.ReceivedAt, versions[0]).Id));
            }
        }

        return feeds.Count >= MinDates
            ? new FeedList(feeds)
            : throw new ConflictException($"a tariff needs the feeds of {MinDates} dates, and {feeds.Count} are stored");
    }
}
