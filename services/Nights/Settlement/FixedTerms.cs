using CwPipeline.Core.Settlement;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Settlement;

/// <summary>
/// A date's scheme, market fees and roads are fixed once its shift has begun and it has orders or tickets, since carriers have then driven
/// on the strength of them. Only a repricing changes them.
/// </summary>
internal sealed class FixedTerms(
    LedgerRepository ledger, NightRepository nights, RunRepository runs, DecisionRepository decisions, DocumentStore store, TimeProvider clock)
{
    /// <summary>Null if the date's terms are not fixed yet.</summary>
    public async Task<Scheme?> SchemeOf(DateOnly date) =>
        (await ByTickets(await ledger.Postings(await ledger.Index(), date)) ?? await ByOrders(date)) is { } terms
            ? await store.Get<Scheme>(terms.SchemeId)
            : null;

    /// <summary>The terms of the date's latest posting. A ticket that was dated ahead of its shift fixes nothing.</summary>
    public async Task<StoredTerms?> ByTickets(List<Posting> postings) =>
        postings.FindLast(posting => posting.Tickets.Count > 0) is { } latest && latest.At >= await ShiftStart(latest.Terms)
            ? postings[^1].Terms
            : null;

    /// <summary>The terms of the last orders that were begun before the shift, or else of the first orders that it had.</summary>
    public async Task<StoredTerms?> ByOrders(DateOnly date)
    {
        var completed = await Task.WhenAll((await nights.CompletedRuns(date)).Select(runs.Get));
        return completed is [var first, ..] && await ShiftStart(await TermsOf(first)) is var start && clock.GetUtcNow() >= start
            ? await TermsOf(completed.LastOrDefault(run => run.StartedAt < start, first))
            : null;
    }

    /// <summary>The terms of the orders in force on a date, whether fixed or not. Null if it has none.</summary>
    public async Task<DayTerms?> OfLatestOrders(DateOnly date) =>
        await nights.RunInForce(date) is { } run ? await (await TermsOf(await runs.Get(run))).Load(store) : null;

    private async Task<DateTimeOffset> ShiftStart(StoredTerms terms) => (await store.Get<Scenario>(terms.ScenarioId)).ShiftStart();

    private async Task<StoredTerms> TermsOf(Run run)
    {
        var decision = await decisions.Of(run);
        return new StoredTerms(decision.ScenarioId, decision.RoadsId, decision.SchemeId, decision.Dispatch.PlanId);
    }
}
