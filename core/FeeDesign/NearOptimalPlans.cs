using CwPipeline.Domain.Decisions;
using CwPipeline.Messages;

namespace CwPipeline.Core.FeeDesign;

/// <summary>What the carrier might do under fixed rates without giving up much profit. Each answer is worked out once, on demand.</summary>
internal sealed class NearOptimalPlans(DesignProblem problem, double[] rates, CarrierResponse best, TimeBudget timeBudget)
{
    /// <summary>A plan is near-optimal if its profit is within this share of the best.</summary>
    public const double Gap = 0.001;

    private readonly NearOptimalFrontier cleaner = new(problem, rates, best, direction: 1);
    private readonly NearOptimalFrontier dirtier = new(problem, rates, best, direction: -1);
    private Task<NearOptimalFrontier.Point[]>? extremes;
    private Task<double>? greenPrice;

    public double[] Rates => rates;

    /// <summary>The relaxation's most profitable plan.</summary>
    public CarrierResponse Best => best;

    public static async Task<NearOptimalPlans> Around(double[] rates, DesignProblem problem, TimeBudget timeBudget) =>
        new(problem, rates, await problem.AskCarrier(rates, Goal.MostProfit, Precision.Relaxed, timeBudget.DeadlineAfter(0.3)), timeBudget);

    /// <summary>The relaxation's cleanest and dirtiest near-optimal plans.</summary>
    public Task<NearOptimalFrontier.Point[]> Extremes() => extremes ??=
        Task.WhenAll(cleaner.PointAtLoss(Gap, timeBudget.DeadlineAfter(0.4)), dirtier.PointAtLoss(Gap, timeBudget.DeadlineAfter(0.4)));

    /// <summary>The price on pollution at which green dispatch should start.</summary>
    public Task<double> GreenPrice() => greenPrice ??= GreenDispatch.InitialPrice(cleaner, problem.Settings, timeBudget.DeadlineAfter(0.2));

    /// <summary>The range of pollution. Whole-truck plans can lie outside the relaxation's, especially on a small day, so they widen it.</summary>
    /// <param name="response">The most profitable whole-truck plan found.</param>
    public async Task<PollutionRange> Range(CarrierResponse response, params CarrierResponse[] others)
    {
        var leastProfit = response.Profit(rates) - Gap * Math.Abs(response.Profit(rates));
        var pollution = others.Where(plan => plan.Profit(rates) >= leastProfit).Append(response).Select(plan => plan.Pollution)
            .Concat((await Extremes()).Select(point => point.Pollution)).ToList();
        return new PollutionRange(pollution.Min(), pollution.Max());
    }
}
