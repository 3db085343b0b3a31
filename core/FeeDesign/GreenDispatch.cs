using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;

namespace CwPipeline.Core.FeeDesign;

/// <summary>We write the orders, so among the plans that earn nearly the most we can pick a clean one.</summary>
internal sealed class GreenDispatch(DesignProblem problem, double[] rates, TimeBudget timetable)
{
    private const int Attempts = 3;

    /// <summary>The share of the tolerance to aim at. Rounding to whole trucks needs the rest.</summary>
    private const double Aim = 0.4;

    private readonly double tolerance = problem.Settings.GreenToleranceOrDefault();

    /// <summary>Orders under a scheme that was set before.</summary>
    public static async Task<BoundedPlan> Under(Scheme scheme, DesignProblem problem, TimeBudget timetable)
    {
        var rates = problem.Levers.RatesOf(scheme);
        var response = rates.All(rate => rate == 0) ? problem.Baseline : await problem.Ask(rates, Goal.MostProfit, Precision.WholeTrucks, null);
        var price = await PriceFrom((await NearOptimalFrontier.Around(rates, problem, timetable)).Cleaner, problem.Settings);

        // On a day too tight to plan again, the baseline's orders at least move as much.
        var orders = await new GreenDispatch(problem, rates, timetable).Find(DesignProblem.Serves(response) ? response : problem.Baseline, price);
        return response.Answer.Bounding(orders.Answer);
    }

    /// <summary>The price on pollution at which to plan first. Zero if no profit may be given up.</summary>
    public static async Task<double> PriceFrom(NearOptimalFrontier cleaner, Settings settings) =>
        settings.GreenToleranceOrDefault() is > 0 and var tolerance ? await cleaner.PriceFor(Aim * tolerance) : 0;

    /// <summary>The cleanest plan found within the tolerance of the most profitable one found.</summary>
    public async Task<CarrierResponse> Find(CarrierResponse response, double price)
    {
        List<CarrierResponse> plans = [response];
        for (var attempt = 0; attempt < Attempts && price > 0 && !TimeBudget.HasPassed(timetable.After(1)); attempt++, price /= 3)
        {
            var plan = await problem.Ask(rates, new Goal(1, price), Precision.WholeTrucks, timetable.After(0.8));
            var isAllowed = problem.Allows(new Trial(rates, plan));
            if (isAllowed)
            {
                plans.Add(plan);
            }

            // A lower price mends a loss of profit or an overspend, but not a day too tight to plan again.
            if ((isAllowed && IsWithinTolerance(plan, response)) || !DesignProblem.Serves(plan))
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
