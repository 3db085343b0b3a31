using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;

namespace CwPipeline.Core.FeeDesign;

/// <summary>
/// Chooses the dispatch orders: a low-pollution plan among those within <c>greenTolerance</c> of the carrier's best profit. It is found by
/// adding a price on pollution to the carrier's objective.
/// </summary>
internal sealed class GreenDispatch(DesignProblem problem, double[] rates, TimeBudget timeBudget)
{
    private const int MaxAttempts = 3;

    /// <summary>The share of the profit tolerance that the relaxation may use. Rounding to whole trucks needs the rest.</summary>
    private const double TargetShare = 0.5;

    private readonly double tolerance = problem.Settings.GreenToleranceOrDefault();

    /// <summary>Plans the orders under an existing scheme, with no fee search.</summary>
    public static async Task<(SchemeAnswered Response, SchemeAnswered Orders)> PlanUnder(Scheme scheme, DesignProblem problem, TimeBudget timeBudget)
    {
        var rates = problem.Levers.RatesOf(scheme);
        var response = rates.All(rate => rate == 0)
            ? problem.Baseline
            : await problem.AskCarrier(rates, Goal.MostProfit, Precision.WholeTrucks, null);
        var price = await (await NearOptimalPlans.Around(rates, problem, timeBudget)).GreenPrice();

        // If the new plan misses demand, as it can on a tight day, start from the baseline, which meets it.
        var orders = await new GreenDispatch(problem, rates, timeBudget)
            .Find(DesignProblem.MeetsDemand(response) ? response : problem.Baseline, price);
        return (response.Answer, orders.Answer);
    }

    /// <summary>The first pollution price to try, read from the frontier towards cleaner plans. Zero if the tolerance is zero.</summary>
    public static async Task<double> InitialPrice(NearOptimalFrontier frontier, Settings settings, DateTimeOffset? deadline) =>
        settings.GreenToleranceOrDefault() is > 0 and var tolerance ? await frontier.PriceForLoss(TargetShare * tolerance, deadline) : 0;

    /// <summary>The cleanest plan found within the tolerance of the most profitable one found.</summary>
    public async Task<CarrierResponse> Find(CarrierResponse response, double price)
    {
        // A search with whole trucks has seen many plans, some of them with a price on pollution.
        var isSmall = problem.SearchPrecision != Precision.Relaxed;
        List<CarrierResponse> plans =
            [response, .. isSmall && tolerance > 0 ? problem.Plans.All.Where(plan => problem.IsAffordable(new Trial(rates, plan))) : []];
        for (var attempt = 0; attempt < MaxAttempts && price > 0 && !TimeBudget.HasPassed(timeBudget.DeadlineAfter(1)); attempt++, price /= 3)
        {
            var precision = isSmall && attempt > 0 ? Precision.QuickWholeTrucks : Precision.WholeTrucks;
            var plan = await problem.AskCarrier(rates, new Goal(1, price), precision, timeBudget.DeadlineAfter(0.8));
            var isFeasible = problem.IsAffordable(new Trial(rates, plan));
            if (isFeasible)
            {
                plans.Add(plan);
            }

            // Retrying at a lower price can fix too much lost profit or an exceeded budget, but not missed demand.
            if ((isFeasible && IsWithinTolerance(plan, response)) || !DesignProblem.MeetsDemand(plan))
            {
                break;
            }
        }

        var best = plans.MaxBy(plan => plan.Profit(rates))!;
        return plans.Where(plan => IsWithinTolerance(plan, best)).MinBy(plan => plan.Pollution)!;
    }

    private bool IsWithinTolerance(CarrierResponse plan, CarrierResponse best) =>
        plan.Profit(rates) >= best.Profit(rates) - tolerance * Math.Abs(best.Profit(rates));
}
