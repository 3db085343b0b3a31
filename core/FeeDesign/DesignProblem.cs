using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Messages;

namespace CwPipeline.Core.FeeDesign;

/// <summary>
/// The upper level of the bilevel problem (the paper's models M3 and M5): the government's decision variables, its budget, and a callback
/// that solves the carrier's lower level.
/// </summary>
internal sealed class DesignProblem
{
    /// <summary>With fewer trucks in use than this, the LP relaxation is too poor a forecast, so the search plans whole trucks.</summary>
    private const int MinTrucksForRelaxation = 15;

    private readonly Func<CarrierQuery, Task<SchemeAnswered>> askCarrier;

    public DesignProblem(
        Scenario scenario, Network network, SchemeAnswered baseline, int trucksOut, Func<CarrierQuery, Task<SchemeAnswered>> askCarrier)
    {
        (Settings, Levers, this.askCarrier) = (scenario.Settings, new LeverSet(scenario, network), askCarrier);

        // Later plans need move only what the baseline moves (see BaselineTonnage), so its own shortfall counts as zero.
        Baseline = new CarrierResponse(baseline with { Footprint = baseline.Footprint with { UnservedTonnes = 0 } }, Levers);
        SearchPrecision = trucksOut < MinTrucksForRelaxation ? Precision.QuickWholeTrucks : Precision.Relaxed;

        // Profit can be near zero by chance, so the scale is at least a share of the revenue.
        var revenue = scenario.Demand.Sum(row => row.Tonnes) * Settings.HaulPricePerTonne;
        var profitScale = Math.Max(Math.Abs(Baseline.ProfitAtMarket), 0.2 * revenue);
        PollutionPriceScale = profitScale > 0 && Baseline.Pollution > 0 ? double.Exp2(Math.Round(Math.Log2(profitScale / Baseline.Pollution))) : 1;
    }

    public Settings Settings { get; }

    public LeverSet Levers { get; }

    /// <summary>The whole-truck plan at the market fee.</summary>
    public CarrierResponse Baseline { get; }

    public Precision SearchPrecision { get; }

    /// <summary>
    /// A typical profit per unit of pollution; pollution prices are multiples of it. It is rounded to a power of two so that it seldom
    /// changes with the baseline's random seed.
    /// </summary>
    public double PollutionPriceScale { get; }

    public double Budget => Settings.MaxSubsidy ?? double.PositiveInfinity;

    /// <summary>Whether a response moves as much waste as the baseline. A relaxed one may fall short by a tonne of numerical error.</summary>
    public static bool MeetsDemand(CarrierResponse response) => response.UnservedTonnes <= (response.Answer.PlanId is null ? 1 : 0);

    /// <summary>Whether a trial meets the demand within the given budget, or by default the day's.</summary>
    public bool IsFeasible(Trial trial, double? budget = null) => MeetsDemand(trial.Response) && trial.Subsidy <= (budget ?? Budget) + 1e-6;

    public async Task<CarrierResponse> AskCarrier(double[] rates, Goal goal, Precision precision, DateTimeOffset? deadline) =>
        new(await askCarrier(new CarrierQuery(Levers.SchemeOf(rates), goal, precision, deadline)), Levers);
}
