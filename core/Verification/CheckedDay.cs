using CwPipeline.Core.Networks.Rules;
using CwPipeline.Core.Replanning;
using CwPipeline.Domain.Checking;
using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Core.Verification;

/// <summary>
/// A decision loaded from the store, with every plan verified and priced by the independent checker. All outputs are written from this, so
/// they show the checker's figures and bounds, not the solver's.
/// </summary>
internal sealed record CheckedDay(
    Scenario Scenario, RoadTable Roads, int Seed, Scheme Scheme, CheckedPlan Dispatch, CheckedDesign? Design)
{
    private readonly TimeZoneInfo zone = TimeZoneInfo.FindSystemTimeZoneById(Scenario.Settings.TimeZone);

    /// <summary>Why fee design was abandoned and the scheme in force was kept, if it was.</summary>
    public string? FallbackReason { get; init; }

    /// <summary>The same day under a scheme that waits for approval.</summary>
    public CheckedDay? Proposal { get; init; }

    /// <summary>The most profitable plans found at the market fee and under the scheme, if fees were designed or follow a tariff.</summary>
    public (CheckedPlan Baseline, CheckedPlan Response)? Compared { get; init; }

    /// <summary>The trucks whose orders a replan changed, the most urgent first.</summary>
    public IReadOnlyList<OrderChange> Changes { get; } = Scenario.Replan is { } replan ? OrderChange.Of(replan, Dispatch.Plan) : [];

    /// <summary>The dispatched trucks' service ends, charge and breaks. Empty on a day with no service times, batteries or breaks.</summary>
    public IReadOnlyDictionary<string, TruckLog> Logs
    {
        get => field ??= Scenario.Settings.Breaks.Count > 0 || HasLongService || HasBatteries
            ? TruckLog.Of(Scenario, Roads, Dispatch.Plan)
            : new Dictionary<string, TruckLog>();
        init;
    }

    /// <summary>The bans whose days touch the shift, and that were known before it. One that was declared during it is a disruption.</summary>
    public IReadOnlyList<Ban> Bans =>
    [
        .. Scenario.Bans.Where(ban =>
            ban.NamesDays() ? BanCalendar.Touches(ban, Scenario.Settings, Scenario.Date) : BanCalendar.MayReach(ban, Scenario.Date)),
    ];

    public bool HasBatteries => Scenario.Fleets.Any(fleet => fleet.BatteryKwh is not null);

    public bool HasCarriers => Scenario.Fleets.Any(fleet => fleet.Carrier is not null);

    public bool HasDrivers => Scenario.Trucks.Any(truck => truck.Driver is not null);

    public bool HasLongService => Scenario.Sites.Any(site => site.ServiceMinutes > Scenario.Settings.IntervalMinutes);

    /// <summary>Whether any fleet says how much electricity it uses.</summary>
    public bool CountsKwh => Scenario.Fleets.Any(fleet => fleet.KwhPerKmEmpty > 0 || fleet.KwhPerKmLoaded > 0);

    public IReadOnlyList<UnservedDemand> Unserved => Dispatch.Unserved;

    /// <summary>True if the run had to decide or look up the scheme, even if it fell back. False if the scheme was an input.</summary>
    public bool DecidesFees => Compared is not null || FallbackReason is not null || Proposal is not null;

    /// <summary>The day's plans, with their names in <c>summary.json</c>.</summary>
    public IReadOnlyList<(string Name, CheckedPlan Plan)> Plans => Compared is var (baseline, response)
        ? [("baseline", baseline), ("response", response), ("dispatch", Dispatch)]
        : [("dispatch", Dispatch)];

    public static async Task<CheckedDay> Load(Decision decision, int seed, IDocumentReader store)
    {
        var (scenario, roads) = (await store.Get<Scenario>(decision.ScenarioId), await store.Get<RoadTable>(decision.RoadsId));
        var scheme = await store.Get<Scheme>(decision.SchemeId);
        Dictionary<(string Certificate, Scheme Under, string Allowed), double> bounds = [];
        var (atMarket, underScheme) =
            (decision.Design?.Baseline ?? decision.TariffEffect?.Baseline, decision.Design?.Response ?? decision.TariffEffect?.Response);
        var baseline = atMarket is null ? null : await Check(atMarket, Scheme.Market, []);

        // Fee design lets a plan leave unserved whatever the baseline does, so the bounds must cover such plans too.
        var allowedShortfalls = baseline?.Shortfalls ?? [];
        var dispatch = await Check(decision.Dispatch, scheme, allowedShortfalls);
        var response = underScheme is null ? null : await Check(underScheme, scheme, allowedShortfalls);
        var design = decision.Design is not { } chosen ? null : new CheckedDesign(
            chosen,
            baseline!,
            response!,
            dispatch,
            CheckedPlan.Of(scenario, roads, await store.Get<Plan>(chosen.HighPointPlanId), Scheme.Market, _ => null),
            BoundChecker.LeastPollution(scenario, roads, await store.Get<Certificate>(chosen.PollutionCertificateId), allowedShortfalls),
            await Task.WhenAll(chosen.TradeOff.Select(point => store.Get<Scheme>(point.SchemeId))),
            new SchemeProof(
                scenario.Settings, baseline!.Figures, response!.Figures,
                await SchemeProof.BoundsOf(scenario, roads, chosen.Frontier, allowedShortfalls, store))
            {
                RelaxedGain = chosen.RelaxedGain,
            });
        return new CheckedDay(scenario, roads, seed, scheme, dispatch, design)
        {
            FallbackReason = decision.FallbackReason,
            Compared = baseline is null ? null : (baseline, response!),
            Proposal = decision.ProposalId is { } proposal ? await Load(await store.Get<Decision>(proposal), seed, store) : null,
        };

        async Task<CheckedPlan> Check(BoundedPlan bounded, Scheme under, IReadOnlyList<Shortfall> allowed)
        {
            var certificate = bounded.CertificateId is { } id ? await store.Get<Certificate>(id) : null;
            var plan = CheckedPlan.Of(scenario, roads, await store.Get<Plan>(bounded.PlanId), under, shortfalls =>
                certificate is null ? null : Bound(bounded.CertificateId!, certificate, under, [.. shortfalls.Concat(allowed)]))
                .WithEngineVerdict(bounded.Engine);
            return plan.Shortfalls.Count == 0
                ? plan
                : plan with { Unserved = new UnservedReasons(scenario, roads, await store.Get<Network>(decision.NetworkId), plan).Explain() };
        }

        // Cached, because the dispatch and the response share a certificate, and evaluating one takes seconds for a city.
        double Bound(string id, Certificate certificate, Scheme under, List<Shortfall> allowed)
        {
            var key = (id, under, string.Join('\n', allowed));
            return bounds.TryGetValue(key, out var cached)
                ? cached
                : bounds[key] = BoundChecker.MostProfit(scenario, roads, under, certificate, allowed);
        }
    }

    /// <summary>The day as one carrier may see it. A name that no fleet has gives a day with no trucks.</summary>
    public CheckedDay ForCarrier(string carrier) => new CheckedDayFilter(this, carrier).Apply();

    /// <summary>The same instant in the scenario's time zone.</summary>
    public DateTimeOffset Local(DateTimeOffset time) => TimeZoneInfo.ConvertTime(time, zone);

    /// <summary>The local time of day. One that the clocks show twice, on the night when they go back, also gets its offset.</summary>
    public string Clock(DateTimeOffset time) => zone.IsAmbiguousTime(time) ? $"{Local(time):HH:mm} (UTC{Local(time):zzz})" : $"{Local(time):HH:mm}";

    /// <summary>What the clocks show just before and just after they change, if they do so during the shift.</summary>
    public (string Before, string After)? ClockChange()
    {
        var (start, end) = (Local(Scenario.ShiftStart()), Local(Scenario.ShiftEnd()));
        if (start.Offset == end.Offset)
        {
            return null;
        }

        var change = Enumerable.Range(1, (int)(end - start).TotalMinutes).Select(minutes => start.AddMinutes(minutes))
            .First(time => Local(time).Offset != start.Offset);
        return ($"{change:HH:mm}", $"{Local(change):HH:mm}");
    }

    /// <summary>The tonnes by which a plan's full loads exceed the demand rows that they serve.</summary>
    public double SurplusTonnes(CheckedPlan plan)
    {
        var moved = plan.Plan.Orders.SelectMany(order => new[] { order.From, order.To }, (order, site) => (site, order.Material, order.Tonnes))
            .ToLookup(load => (load.site, load.Material), load => load.Tonnes);
        return Scenario.Demand.Sum(row => Math.Max(0, moved[(row.Site, row.Material)].Sum() - row.Tonnes));
    }
}
