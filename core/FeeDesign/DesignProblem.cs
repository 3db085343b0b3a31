using CwPipeline.Core.Solver.Rounding;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;

namespace CwPipeline.Core.FeeDesign;

/// <summary>
/// The upper level of the bilevel problem (the paper's models M3 and M5): the government's levers, objective and limits, over one day or
/// many. Many days are treated as one carrier, whose figures are those of the mean day.
/// </summary>
internal sealed class DesignProblem
{
    /// <param name="settings">The days' own, or those with other limits.</param>
    public DesignProblem(IReadOnlyList<DesignDay> days, LeverSet levers, Settings settings)
    {
        (Days, Levers, Settings) = (days, levers, settings);

        // Later plans need move only what the baseline moves (see BaselineTonnage), so its own shortfall counts as zero.
        Baseline = new CarrierResponse(
            [.. days.Select(day => day.Baseline with { Footprint = day.Baseline.Footprint with { UnservedTonnes = 0 } })], Levers);
        SearchPrecision = days.Average(day => day.TrucksOut) < RoundingEffort.FewTrucks ? Precision.QuickWholeTrucks : Precision.Relaxed;
        Plans = new PlanPool(levers);
        Plans.Add(Baseline);

        // Profit can be near zero by chance, so the scale is at least a share of the revenue.
        var revenue = days.Average(day => day.Scenario.Demand.Sum(row => row.Tonnes)) * Settings.HaulPricePerTonne;
        var profitScale = Math.Max(Math.Abs(Baseline.ProfitAtMarket), 0.2 * revenue);
        PollutionPriceScale = profitScale > 0 && Baseline.Pollution > 0 ? double.Exp2(Math.Round(Math.Log2(profitScale / Baseline.Pollution))) : 1;
    }

    public IReadOnlyList<DesignDay> Days { get; }

    public Settings Settings { get; }

    public LeverSet Levers { get; }

    /// <summary>The whole-truck plans at the market fee.</summary>
    public CarrierResponse Baseline { get; }

    public PlanPool Plans { get; }

    /// <summary>Null if carriers' losses are not limited.</summary>
    public ProfitFloors? Floors { get; private set; }

    /// <summary>With few trucks the relaxation is too poor a forecast, so the search plans whole ones.</summary>
    public Precision SearchPrecision { get; }

    /// <summary>
    /// A typical profit per unit of pollution; pollution prices are multiples of it. It is rounded to a power of two so that it seldom
    /// changes with the baseline's random seed.
    /// </summary>
    public double PollutionPriceScale { get; }

    /// <summary>The rates of the scheme that applies now, unless that is the market fee.</summary>
    public double[]? InForce { get; private init; }

    /// <summary>Whether to give up a little effect for few, round and familiar figures. The paper's problem has no such aim.</summary>
    public bool PrefersSimpleSchemes { get; private init; }

    public double Budget => Settings.MaxSubsidy ?? double.PositiveInfinity;

    /// <summary>
    /// The problem as the settings pose it. A night that uses none of the settings of tariffs is the paper's problem, and its carriers'
    /// losses are limited only if it names them.
    /// </summary>
    public static async Task<DesignProblem> Create(
        IReadOnlyList<DesignDay> days, LeverSet levers, Scheme inForce, bool isTariff, DateTimeOffset? deadline)
    {
        var (city, rates) = (days[0].Scenario, levers.RatesOf(inForce));
        isTariff |= city.Settings is not { MaxDieselCharge: 0, MaxCarrierLoss: null, PollutionValue: null, RatesVaryBy: null };
        var problem = new DesignProblem(days, levers, city.Settings)
        {
            InForce = Array.Exists(rates, rate => rate != 0) ? rates : null,
            PrefersSimpleSchemes = isTariff,
        };
        if (isTariff || city.Fleets.Any(fleet => fleet.Carrier is not null) || city.Sites.Any(site => site.MarketFee is not null))
        {
            var relaxed = await problem.AskCarrier(new double[levers.Count], Goal.MostProfit, Precision.Relaxed, deadline);
            problem.Floors = new ProfitFloors(levers, problem.Baseline, relaxed, city.Settings.MaxCarrierLoss ?? 0);
        }

        return problem;
    }

    /// <summary>Whether a response moves as much waste as the baseline. A relaxed one may fall short by a tonne of numerical error.</summary>
    public static bool MeetsDemand(CarrierResponse response) => response.UnservedTonnes <= (response.IsRelaxed ? 1 : 0);

    /// <summary>Whether a trial meets the demand within the given budget, or by default the day's.</summary>
    public bool IsAffordable(Trial trial, double? budget = null) => MeetsDemand(trial.Response) && trial.Subsidy <= (budget ?? Budget) + 1e-6;

    /// <summary>Whether it is affordable, and costs no carrier too much.</summary>
    public bool IsFeasible(Trial trial, double? budget = null) => IsAffordable(trial, budget) && Floors?.AreKeptBy(trial) != false;

    /// <summary>What the design minimises: the cost at <c>pollutionValue</c>, or else pollution.</summary>
    public double Objective(Trial trial) => Settings.PollutionValue is { } value ? trial.CostAt(value) : trial.Pollution;

    public Task<CarrierResponse> AskCarrier(double[] rates, Goal goal, Precision precision, DateTimeOffset? deadline) =>
        AskCarrier(new CarrierQuery(Levers.SchemeOf(rates), goal, precision, deadline));

    /// <summary>A question of the search. Estimates serve unless it weighs profit too, for a floor or against a value of pollution.</summary>
    public Task<CarrierResponse> AskInSearch(double[] rates, Goal goal, DateTimeOffset? deadline) => AskCarrier(
        new CarrierQuery(Levers.SchemeOf(rates), goal, SearchPrecision, deadline) { IsEstimate = Floors is null && Settings.PollutionValue is null });

    /// <summary>The relaxation, with the certificate of its bound.</summary>
    public Task<CarrierResponse> AskCertified(double[] rates, Goal goal, DateTimeOffset? deadline) =>
        AskCarrier(new CarrierQuery(Levers.SchemeOf(rates), goal, Precision.Relaxed, deadline) { WantsCertificate = true });

    public async Task<CarrierResponse> AskCarrier(CarrierQuery query) => new(await Task.WhenAll(Days.Select(day => day.Ask(query))), Levers);
}
