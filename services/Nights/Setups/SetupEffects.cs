using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Nights.Approval;
using CwPipeline.Nights.Record;
using CwPipeline.Platform.Access;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Setups;

/// <summary>Works out what a new setup would mean for the feeds, orders, bans, rates and tokens that are stored already.</summary>
internal sealed class SetupEffects(
    NightRepository nights, FactRepository facts, SchemeInForceService schemes, TokenRepository tokens, DocumentStore store, TimeProvider clock)
{
    /// <returns>Warnings.</returns>
    /// <exception cref="BadInputException">If a night that is waiting would fail, and so leave the city without orders.</exception>
    public async Task<List<InputProblem>> Of(SetupContent before, SetupContent after)
    {
        var (problems, now, settings) = (new ProblemList(), clock.GetUtcNow(), after.City.Settings);
        var open = (await nights.All()).FindAll(night => night.IsWaiting || (night is { IsLatest: true, RunId: not null } && IsAhead(night.Date)));
        await CheckFeeds(open, before, after, problems);
        foreach (var night in open.Where(night => night.State is RunState.Running or RunState.Completed))
        {
            problems.Add(
                ProblemCode.OrdersStay, $"{night.Date:O}", "its orders were made with an earlier setup, and change only if they break this one");
        }

        CheckBans((await facts.Bans()).Where(entry => entry.WithdrawnAt is null && IsAhead(entry.Fact.Date)), before.City, after.City, problems);
        await CheckRates(settings.DateAt(now).AddDays(1), before.City, after.City, problems);
        await CheckTokens(before.City, after.City, problems);
        problems.ThrowIfAny();
        return problems.ToInputProblems();

        bool IsAhead(DateOnly date) => !NightStarter.IsShiftOver(date, settings, now);
    }

    private static void CheckBans(IEnumerable<FactEntry> entries, Scenario before, Scenario after, ProblemList problems)
    {
        foreach (var added in entries.Select(entry => entry.Fact).Where(added => WhyUnmatched(added, before) is null))
        {
            if (WhyUnmatched(added, after) is { } cause)
            {
                problems.Add(ProblemCode.BanLapses, $"{added.Date:O}", $"ban {added.Number} would have no effect: {cause}");
            }
        }
    }

    private static string? WhyUnmatched(Fact added, Scenario city)
    {
        try
        {
            DeclaredBans.Match(added.Ban!, city);
            return null;
        }
        catch (BadInputException error)
        {
            return error.Problems[0].Cause;
        }
    }

    /// <summary>What a scheme's rates are tied to. A fleet that changes its power loses its bonus or charge.</summary>
    private static IEnumerable<(string Name, Power? Power)> Rated(Scenario city) =>
    [
        .. city.Sites.Where(site => site.Kind == SiteKind.Facility).Select(site => (site.Id, (Power?)null)),
        .. city.Fleets.Select(fleet => (fleet.Id, (Power?)fleet.Power)),
    ];

    /// <summary>Reports only what the change brings about, so that a feed which fails already does not block every change.</summary>
    private async Task CheckFeeds(List<NightRevision> open, SetupContent before, SetupContent after, ProblemList problems)
    {
        List<(NamedFile File, HashSet<DateOnly> Nights, bool IsWaiting)> feeds = [];
        var stored = await Task.WhenAll(open.Select(async night => (Feed: await store.Get<Feed>(night.FeedId), IsWaiting: night.RunId is null)));
        foreach (var same in stored.GroupBy(each => (each.Feed.FileName, each.Feed.ContentId, each.IsWaiting), each => each.Feed.Date))
        {
            feeds.Add((new NamedFile(same.Key.FileName, await store.Get<byte[]>(same.Key.ContentId)), [.. same], same.Key.IsWaiting));
        }

        var files = feeds.ConvertAll(feed => (feed.File, feed.Nights));
        foreach (var (feed, old, now) in feeds.Zip(ScenarioReader.CheckFeeds(before.Files, files), ScenarioReader.CheckFeeds(after.Files, files)))
        {
            var known = old.All.Select(problem => (problem.Code, problem.Place)).ToHashSet();
            foreach (var (code, place, cause) in now.All.Where(problem => !known.Contains((problem.Code, problem.Place))))
            {
                var first = feed.Nights.Min();
                var (effect, text) = !code.IsError ? (code, cause)
                    : feed.IsWaiting ? (ProblemCode.WaitingFeedFails, $"this feed waits to be planned from {first:O}, and would fail: {cause}")
                    : (ProblemCode.FeedNoLongerFits, $"this feed would fail if it were planned again from {first:O}, as after a ban: {cause}");
                problems.Add(effect, place, text);
            }
        }
    }

    private async Task CheckRates(DateOnly date, Scenario before, Scenario after, ProblemList problems)
    {
        if (await schemes.InForce(date) is not { Scheme: var scheme })
        {
            return;
        }

        var named = scheme.Rates().Keys.SelectMany(key => new[] { key.Facility, key.Fleet }).ToHashSet();
        foreach (var (name, power) in Rated(before).Except(Rated(after)).Where(gone => named.Contains(gone.Name)))
        {
            problems.Add(ProblemCode.RatesChange, TableOf(power), $"rates that the scheme in force has for '{name}' would no longer apply");
        }

        foreach (var (name, power) in Rated(after).Except(Rated(before)).Where(added => !named.Contains(added.Name)))
        {
            problems.Add(ProblemCode.RatesChange, TableOf(power), $"the scheme in force has no rate for '{name}', so the market fee applies");
        }

        static string TableOf(Power? power) => power is null ? "sites" : "fleets";
    }

    private async Task CheckTokens(Scenario before, Scenario after, ProblemList problems)
    {
        var gone = before.Fleets.Select(fleet => fleet.Carrier).Except(after.Fleets.Select(fleet => fleet.Carrier)).OfType<string>().ToHashSet();
        foreach (var token in (await tokens.All()).Where(token => token is { RevokedAt: null, Carrier: { } carrier } && gone.Contains(carrier)))
        {
            problems.Add(ProblemCode.CarrierGone, "fleets", $"the token '{token.Name}' is limited to '{token.Carrier}', which would have no fleet");
        }
    }
}
