using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Messages;

namespace CwPipeline.Core.FeeDesign;

/// <summary>The upper level of the paper's models M3 and M5: the levers, the budget, and a carrier to ask.</summary>
internal sealed class DesignProblem
{
    /// <summary>With fewer trucks out than this, one truck is too large a part of the day to be split.</summary>
    private const int FewTrucks = 15;

    private readonly Func<CarrierQuery, Task<SchemeAnswered>> askCarrier;

    public DesignProblem(
        Scenario scenario, Network network, SchemeAnswered baseline, int trucksOut, Func<CarrierQuery, Task<SchemeAnswered>> askCarrier)
    {
        (Settings, Levers, this.askCarrier) = (scenario.Settings, new LeverSet(scenario, network), askCarrier);

        // What the baseline leaves unserved is not asked of any later plan.
        Baseline = new CarrierResponse(baseline with { Footprint = baseline.Footprint with { UnservedTonnes = 0 } }, Levers);
        SearchPrecision = trucksOut < FewTrucks ? Precision.QuickWholeTrucks : Precision.Relaxed;

        // Profit can be near zero by chance, so a share of the revenue stands in for it.
        var revenue = scenario.Demand.Sum(row => row.Tonnes) * Settings.HaulPricePerTonne;
        var money = Math.Max(Math.Abs(Baseline.ProfitAtMarket), 0.2 * revenue);
        MoneyPerPollution = money > 0 && Baseline.Pollution > 0 ? double.Exp2(Math.Round(Math.Log2(money / Baseline.Pollution))) : 1;
    }

    public Settings Settings { get; }

    public LeverSet Levers { get; }

    /// <summary>The whole-truck plan at the market fee.</summary>
    public CarrierResponse Baseline { get; }

    public Precision SearchPrecision { get; }

    /// <summary>The scale of every price on pollution. It is a power of two, so that the seed of the baseline seldom moves it.</summary>
    public double MoneyPerPollution { get; }

    public double Budget => Settings.MaxSubsidy ?? double.PositiveInfinity;

    /// <summary>Whether a reaction moves as much as the baseline. A relaxed one may miss by a rounding error.</summary>
    public static bool Serves(CarrierResponse reaction) => reaction.UnservedTonnes <= (reaction.Answer.PlanId is null ? 1 : 0);

    public bool Allows(Trial trial, double? budget = null) => Serves(trial.Reaction) && trial.Subsidy <= (budget ?? Budget) + 1e-6;

    public async Task<CarrierResponse> Ask(double[] rates, Goal goal, Precision precision, DateTimeOffset? deadline) =>
        new(await askCarrier(new CarrierQuery(Levers.SchemeOf(rates), goal, precision, deadline)), Levers);
}
