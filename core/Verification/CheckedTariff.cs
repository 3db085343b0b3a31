using CwPipeline.Core.FeeDesign.Tariffs;
using CwPipeline.Domain;
using CwPipeline.Domain.Checking;
using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Core.Verification;

/// <summary>A tariff loaded from the store, with every day's plans and certificates verified by the independent checker.</summary>
/// <param name="City">The settings, sites and fleets, with every material of the days.</param>
/// <param name="InForce">The scheme that the design stayed close to.</param>
internal sealed record CheckedTariff(Tariff Chosen, Scenario City, Scheme Scheme, Scheme InForce, IReadOnlyList<CheckedTariffDay> Days)
{
    /// <summary>The mean of all the days.</summary>
    public SchemeProof Mean => field ??= MeanOf(Days)!;

    /// <summary>The mean of the days that the search saw. Null if there are none, as for <see cref="HeldOut"/>.</summary>
    public SchemeProof? Searched => MeanOf([.. Days.Where(day => !day.IsHeldOut)]);

    public SchemeProof? HeldOut => MeanOf([.. Days.Where(day => day.IsHeldOut)]);

    public bool IsGiven => Chosen.Method == Tariff.Given;

    public bool IsOverBudget => Mean.Response.Subsidy > City.Settings.MaxSubsidy + 1e-6;

    /// <summary>Each carrier's profit on the mean day. Fleets that name no carrier count as one, with an empty name.</summary>
    public IReadOnlyList<CarrierProfit> Carriers =>
    [
        .. Mean.Baseline.Carriers.DefaultIfEmpty(new("", Mean.Baseline)).Select(own => new CarrierProfit(
            own.Key, own.Value.Profit, Mean.Response.Carriers.GetValueOrDefault(own.Key, Mean.Response).Profit, City.Settings.MaxCarrierLoss ?? 0)),
    ];

    /// <exception cref="CheckFailedException">If a plan breaks a rule or disproves a bound, or a designed scheme breaks a limit.</exception>
    public static async Task<CheckedTariff> Load(Tariff tariff, IDocumentReader store)
    {
        var (scheme, days) = (await store.Get<Scheme>(tariff.SchemeId), new List<CheckedTariffDay>());
        var city = await store.Get<Scenario>(tariff.Days[0].ScenarioId);
        foreach (var day in tariff.Days)
        {
            days.Add(await Check(day, scheme, store));
            city = Period.Merge([city, await store.Get<Scenario>(day.ScenarioId)]);
        }

        var inForce = tariff.InForceId is { } id ? await store.Get<Scheme>(id) : Scheme.Market;
        var found = new CheckedTariff(tariff, city, scheme, inForce, days);
        return found.IsGiven || !(found.IsOverBudget || found.Carriers.Any(carrier => carrier.LosesTooMuch))
            ? found
            : throw new CheckFailedException("the designed tariff is over its budget, or costs a carrier too much");
    }

    private static async Task<CheckedTariffDay> Check(TariffDay day, Scheme scheme, IDocumentReader store)
    {
        var (scenario, roads) = (await store.Get<Scenario>(day.ScenarioId), await store.Get<RoadTable>(day.RoadsId));
        var (plan, certificate) = (await store.Get<Plan>(day.Response.PlanId), await store.Get<Certificate>(day.Response.CertificateId!));
        var baseline = CheckedPlan.Of(scenario, roads, await store.Get<Plan>(day.BaselinePlanId), Scheme.Market, _ => null);
        var checking = Task.Run(() => CheckedPlan.Of(scenario, roads, plan, scheme, shortfalls =>
            BoundChecker.MostProfit(scenario, roads, scheme, certificate, shortfalls.Concat(baseline.Shortfalls))));
        var (bounds, response) = (await SchemeProof.BoundsOf(scenario, roads, day.Frontier, baseline.Shortfalls, store), await checking);
        var effect = new SchemeProof(scenario.Settings, baseline.Figures, response.Figures, bounds) { RelaxedGain = day.RelaxedGain };
        return new CheckedTariffDay(scenario.Date, day.IsHeldOut, effect, response.ProfitBound!.Value, response.Shortfalls, scenario.Notes);
    }

    private SchemeProof? MeanOf(IReadOnlyList<CheckedTariffDay> days) => days.Count == 0 ? null : new SchemeProof(
        City.Settings,
        MeanFigures.Of([.. days.Select(day => day.Effect.Baseline)]),
        MeanFigures.Of([.. days.Select(day => day.Effect.Response)]),
        [.. days.SelectMany(day => day.Effect.Bounds.Index()).GroupBy(each => (each.Index, each.Item.Price)).Where(same => same.Count() == days.Count)
            .Select(same => new PricedBound(same.Key.Price, same.Average(each => each.Item.Bound)))])
    {
        RelaxedGain = days.All(day => day.Effect.RelaxedGain is not null)
            ? new RelaxedGain(days.Average(day => day.Effect.RelaxedGain!.Gain), days.Average(day => day.Effect.RelaxedGain!.Best))
            : null,
    };
}

/// <param name="ProfitBound">No plan earns more that day under the tariff.</param>
/// <param name="Shortfalls">What the plan under the tariff leaves unserved.</param>
internal sealed record CheckedTariffDay(
    DateOnly Date, bool IsHeldOut, SchemeProof Effect, double ProfitBound, IReadOnlyList<Shortfall> Shortfalls, IReadOnlyList<string> Notes);

/// <param name="AllowedLoss">As a share of its profit at the market fee.</param>
internal sealed record CarrierProfit(string Carrier, double AtMarketFee, double UnderScheme, double AllowedLoss)
{
    public double? ChangePercent => Math.Abs(AtMarketFee) < 1e-6 ? null : 100 * (UnderScheme - AtMarketFee) / Math.Abs(AtMarketFee);

    public bool LosesTooMuch => UnderScheme < AtMarketFee - AllowedLoss * Math.Abs(AtMarketFee) - 1e-3;
}
