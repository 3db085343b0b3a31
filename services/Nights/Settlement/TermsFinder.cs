using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Core.Networks;
using CwPipeline.Core.Settlement;
using CwPipeline.Domain;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Nights.Approval;
using CwPipeline.Nights.Setups;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Settlement;

/// <summary>What a command line gives in place of what the store holds. Each part that is null comes from the store.</summary>
/// <param name="Days">The dates for which the scenario has demand.</param>
/// <param name="Orders">By service date.</param>
internal sealed record GivenTerms(
    Scenario City, IReadOnlyDictionary<DateOnly, Scenario> Days, RoadTable? Roads = null,
    Scheme? Scheme = null, ILookup<DateOnly, Order>? Orders = null)
{
    public Scenario On(DateOnly date) => Days.GetValueOrDefault(date) ?? City with { Date = date };
}

/// <summary>
/// Finds a service date's terms: those that are fixed, or else from what is given, the date's night, its earlier postings, or the setup.
/// Fixed terms still gain sites, trucks, orders and demand, since those change no price.
/// </summary>
internal sealed class TermsFinder(
    SetupRepository setups, NightRepository nights, FixedTerms fixedTerms, SchemeInForceService schemes, DocumentStore store)
{
    // The dates of one file share these, and each is slow to make.
    private Tuple<object, RoadTable>? lastEstimate;
    private Tuple<object, ILookup<DateOnly, Demand>>? lastFeed;

    /// <param name="postings">The date's postings so far.</param>
    /// <returns>The terms, and whether tickets were already priced by them.</returns>
    public async Task<(DayTerms Terms, bool IsFixedByTickets)> For(DateOnly date, GivenTerms? given, List<Posting> postings)
    {
        var (night, earlier) = (await fixedTerms.OfLatestOrders(date), postings is [.., var last] ? await last.Terms.Load(store) : null);
        var isFixedByTickets = await fixedTerms.ByTickets(postings) is not null;
        var standing = isFixedByTickets ? earlier : await fixedTerms.ByOrders(date) is { } ordered ? await ordered.Load(store) : null;
        var (known, revisions) = (night ?? earlier, await nights.All());
        var own = given?.On(date) ?? known?.Day ?? await CityOn(date);
        var waiting = given?.Days.ContainsKey(date) == true ? own.Demand : await WaitingDemand(revisions, date);
        var (demand, city) = (waiting ?? (known?.Day ?? own).Demand, given is null || waiting is not null ? await setups.CurrentCity() : null);
        var day = new[] { own, known?.Day, earlier?.Day, city }.Aggregate(standing?.Day ?? own, DayTerms.Union) with
        {
            Demand = isFixedByTickets ? Larger(earlier!.Day.Demand, demand) : demand,
            Roads = null,
            Replan = null,
            Notes = [],
        };
        var roads = standing?.Roads ?? given?.Roads ?? (given is null ? null : own.Roads) ?? known?.Roads ?? Estimate(own);
        var scheme = (isFixedByTickets ? earlier!.Scheme : standing?.Scheme.InWholeCents()) ?? given?.Scheme
            ?? (await schemes.InForce(date) is { } inForce ? SchemeInForceService.AdaptToDay(inForce.Scheme, day) : earlier?.Scheme ?? Scheme.Market);

        // A date that was settled before the city had any demand is not judged by that of other dates.
        var knowsDemand = day.Demand.Count > 0 || (isFixedByTickets ? earlier!.KnowsDemand : given?.Days.Count > 0 || revisions.Count > 0);
        var terms = new DayTerms(
            day,
            OfflineRoads.WithNewSites(roads, (standing ?? known)?.Day ?? own, day, given?.Roads ?? (given is null ? city : own)?.Roads),
            scheme,
            given?.Orders?.Contains(date) == true ? new Plan([.. given.Orders[date]]) : known?.Orders,
            knowsDemand)
        {
            Materials = isFixedByTickets ? earlier!.Materials : day.Materials(),
        };
        return (terms, isFixedByTickets);
    }

    /// <summary>A corrected feed may raise what a site could send. It never takes back what was paid on the feed before it.</summary>
    private static List<Demand> Larger(IReadOnlyList<Demand> earlier, IReadOnlyList<Demand> now) =>
    [
        .. earlier.GroupBy(row => row.Site).Concat(now.GroupBy(row => row.Site)).GroupBy(site => site.Key)
            .SelectMany(versions => versions.MaxBy(rows => rows.Sum(row => row.Tonnes))!),
    ];

    private RoadTable Estimate(Scenario day)
    {
        var key = (day.Sites, day.Roads, day.Settings.DetourFactor);
        return (lastEstimate is { } last && last.Item1.Equals(key) ? last : lastEstimate = new(key, OfflineRoads.Of(day))).Item2;
    }

    /// <summary>The demand of a feed that has no orders yet. Null if there is no such feed, or it no longer fits the setup.</summary>
    private async Task<IReadOnlyList<Demand>?> WaitingDemand(List<NightRevision> revisions, DateOnly date)
    {
        if (revisions.FindLast(night => night.Date == date) is not { State: not RunState.Completed, IsWithdrawn: false } waiting
            || await store.Get<Feed>(waiting.FeedId) is not { Amendment: null } feed)
        {
            return null;
        }

        var key = ((await setups.GetRequired()).Setup.FilesId, feed.ContentId);
        try
        {
            var read = lastFeed is { } last && last.Item1.Equals(key) ? last : lastFeed = new(key, ScenarioReader.ReadFeed(
                await store.GetFiles(key.FilesId), new NamedFile(feed.FileName, await store.Get<byte[]>(feed.ContentId)), new ProblemList()).Days);
            return [.. read.Item2[date]];
        }
        catch (BadInputException)
        {
            return null;
        }
    }

    private async Task<Scenario> CityOn(DateOnly date)
    {
        var all = await setups.All() is [_, ..] stored ? stored : throw new UnavailableException(SetupRepository.NoSetupMessage);
        return await setups.City(all.LastOrDefault(setup => setup.Settings.DateAt(setup.StoredAt) <= date, all[0])) with { Date = date };
    }
}
