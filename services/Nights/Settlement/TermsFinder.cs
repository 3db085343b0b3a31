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
/// <param name="Days">The scenario on any date.</param>
/// <param name="Orders">By service date.</param>
internal sealed record GivenTerms(Func<DateOnly, Scenario> Days, RoadTable? Roads, Scheme? Scheme, ILookup<DateOnly, Order>? Orders);

/// <summary>Finds a service date's terms: from what is given, or else from the date's night, or its earlier postings, or the setup.</summary>
internal sealed class TermsFinder(
    SetupRepository setups, NightRepository nights, RunRepository runs, DecisionRepository decisions, SchemeInForceService schemes,
    DocumentStore store)
{
    /// <param name="earlier">The terms of the date's latest posting.</param>
    public async Task<DayTerms> For(DateOnly date, GivenTerms? given, DayTerms? earlier)
    {
        var night = await OfNight(date);
        var known = night ?? earlier;
        var own = given?.Days(date) ?? known?.Day ?? await CityOn(date);
        var day = DayTerms.Union(DayTerms.Union(own, earlier?.Day), given is null ? await setups.CurrentCity() : null);
        return new DayTerms(
            day with { Roads = null, Replan = null, Notes = [] },
            given?.Roads ?? (given is null ? null : own.Roads) ?? known?.Roads ?? OfflineRoads.Of(own),
            given?.Scheme ?? (await schemes.InForce(date) is { } inForce ? SchemeInForceService.AdaptToDay(inForce.Scheme, day) : null)
                ?? earlier?.Scheme ?? Scheme.Market,
            given?.Orders?.Contains(date) == true ? new Plan([.. given.Orders[date]]) : known?.Orders);
    }

    /// <summary>The terms of the orders in force on a date. Null if it has none.</summary>
    public async Task<DayTerms?> OfNight(DateOnly date) =>
        await nights.RunInForce(date) is { } run && await decisions.Of(await runs.Get(run)) is var decision
            ? await new StoredTerms(decision.ScenarioId, decision.RoadsId, decision.SchemeId, decision.Dispatch.PlanId).Load(store)
            : null;

    private async Task<Scenario> CityOn(DateOnly date)
    {
        var all = await setups.All() is [_, ..] stored ? stored : throw new UnavailableException(SetupRepository.NoSetupMessage);
        return await setups.City(all.LastOrDefault(setup => setup.Settings.DateAt(setup.StoredAt) <= date, all[0])) with { Date = date };
    }
}
