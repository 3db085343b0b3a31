using CwPipeline.Core.FeeDesign.Tariffs;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;
using CwPipeline.Nights;
using CwPipeline.Nights.Setups;
using CwPipeline.Nights.Tariffs;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Ingestion;

/// <summary>Reads the days of a tariff: from a study's files, or from the stored feeds of a proposal.</summary>
internal sealed class PeriodIngestion(DocumentStore store)
{
    public async Task<PeriodIngested> Run(IngestScenario command, StageContext context)
    {
        var (problems, proposal) = (new ProblemList(), command.Request.Tariff?.Proposal);
        var files = await store.GetFiles(command.ScenarioFilesId);
        var days = proposal is null
            ? ScenarioReader.ReadPeriod(files, problems)
            : await ReadFeeds(ScenarioReader.ReadStoredSetup(files), await store.Get<FeedList>(proposal.FeedsId), problems);

        // A scheme in force may be older than today's ranges. It is only something to stay close to.
        var scheme = proposal is null
            ? new SchemeReader(Period.Merge(days), problems, enforcesRanges: command.Request.Tariff is { JudgesScheme: true })
                .Read(await store.GetFiles(command.SchemeFilesId))
            : (await store.Get<Scheme>(proposal.SchemeId)).InWholeCents();

        await context.ReportProgress(string.Join('\n', problems.Warnings.Distinct().Append(
            $"Read {days.Count:N0} {(days.Count == 1 ? "date" : "dates")}, from {days[0].Date:O} to {days[^1].Date:O}: " +
            $"{days[0].Sites.Count:N0} sites, {days.Sum(day => day.Demand.Count):N0} demand rows.")));
        List<IngestedDay> stored = [];
        foreach (var day in days)
        {
            stored.Add(new IngestedDay(await store.Put(day)));
        }

        return new PeriodIngested(command.Request with { Date = proposal?.From ?? days[0].Date }, stored, context.Results.Add(scheme));
    }

    /// <summary>Each feed is read with the setup that accepted it. Its demand is then put on today's sites, without those that have gone.</summary>
    private async Task<IReadOnlyList<Scenario>> ReadFeeds(Scenario city, FeedList feeds, ProblemList problems)
    {
        var open = city.Sites.Where(site => site.Kind is SiteKind.Production or SiteKind.Backfill).Select(site => site.Id).ToHashSet();
        List<(DateOnly Date, Demand Row)> rows = [];
        var listed = await Task.WhenAll(feeds.Feeds.Select(async each => (Feed: await store.Get<Feed>(each.FeedId), each.SetupId)));
        foreach (var same in listed.GroupBy(each => (each.Feed.ContentId, each.Feed.FileName, each.SetupId), each => each.Feed.Date))
        {
            var setup = await store.GetFiles((await store.Get<Setup>(same.Key.SetupId)).FilesId);
            var file = new NamedFile(same.Key.FileName, await store.Get<byte[]>(same.Key.ContentId));
            var table = ScenarioReader.ReadFeed(setup, file, new ProblemList());
            rows.AddRange(same.SelectMany(date => table.Days[date].Select(row => (date, row))));
        }

        var kept = rows.Where(each => open.Contains(each.Row.Site)).ToLookup(each => each.Date, each => each.Row);
        var gone = rows.Where(each => !open.Contains(each.Row.Site)).GroupBy(each => each.Row.Site, each => each.Row.Tonnes)
            .Select(site => $"the {site.Sum():#,0.###} t of {site.Key}, which no longer ships or receives in the setup");
        return kept.Count > 0
            ? ScenarioReader.PeriodOf(city, new DemandTable("the stored feeds", kept, [.. gone]), problems)
            : throw new BadInputException("no site of the stored feeds is still in the setup");
    }
}
