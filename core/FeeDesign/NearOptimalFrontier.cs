using CwPipeline.Messages;

namespace CwPipeline.Core.FeeDesign;

/// <summary>
/// How far pollution can move while the relaxed carrier gives up little profit. A price on pollution traces that frontier:
/// above zero towards the cleanest plans, and below zero towards the dirtiest.
/// </summary>
internal sealed class NearOptimalFrontier(DesignProblem problem, double[] rates, CarrierResponse best, int direction, DateTimeOffset? deadline)
{
    private const int Probes = 4;

    private readonly List<Point> frontier = [new(0, 0, best.Pollution)];

    /// <summary>Solves the relaxation under these rates, and returns the two frontiers that start from its best plan.</summary>
    public static async Task<(NearOptimalFrontier Cleaner, NearOptimalFrontier Dirtier)> Around(double[] rates, DesignProblem problem, TimeBudget time)
    {
        var best = await problem.Ask(rates, Goal.MostProfit, Precision.Relaxed, time.After(0.3));
        var deadline = time.After(0.4);
        return (new(problem, rates, best, direction: 1, deadline), new(problem, rates, best, direction: -1, deadline));
    }

    /// <summary>The plan that gives up this share of the profit, as a blend of the two answers on either side of it.</summary>
    public async Task<Point> Losing(double shareOfProfit)
    {
        var profit = shareOfProfit * Math.Abs(best.Profit(rates));
        for (var probe = 0; probe < Probes && profit > 0 && !TimeBudget.HasPassed(deadline); probe++)
        {
            var (within, beyond) = Bracket(profit);
            if (within.Loss > 0.7 * profit || beyond?.Loss < 1.4 * profit)
            {
                break;
            }

            // Near the best plan, the loss grows about with the square of the price.
            var near = beyond is not null && (within.Price == 0 || beyond.Loss * within.Loss < profit * profit) ? beyond : within;
            var price = near.Price == 0
                ? 0.03 * problem.MoneyPerPollution
                : near.Price * Math.Clamp(Math.Sqrt(profit / Math.Max(near.Loss, 1e-9)), 0.2, 5);
            price = price >= beyond?.Price || price <= within.Price ? (within.Price + beyond!.Price) / 2 : price;
            var reaction = await problem.Ask(rates, new Goal(1, direction * price), Precision.Relaxed, deadline);
            frontier.Add(new Point(price, best.Profit(rates) - reaction.Profit(rates), reaction.Pollution));
        }

        var (low, high) = Bracket(profit);
        var share = high is null ? 0 : (profit - low.Loss) / (high.Loss - low.Loss);
        return high is null
            ? low
            : new Point(Math.Sqrt(double.Lerp(low.Price * low.Price, high.Price * high.Price, share)),
                profit, double.Lerp(low.Pollution, high.Pollution, share));
    }

    /// <summary>
    /// The lowest price that gets most of what this share of the profit can buy. The frontier is often flat up to a cliff,
    /// and whole trucks planned at the edge fall over it.
    /// </summary>
    public async Task<double> PriceFor(double shareOfProfit)
    {
        var target = await Losing(shareOfProfit);
        var enough = double.Lerp(best.Pollution, target.Pollution, 0.85);
        return frontier.Where(point => point.Price > 0 && point.Pollution <= enough).Append(target).Min(point => point.Price);
    }

    private (Point Within, Point? Beyond) Bracket(double profit)
    {
        var within = frontier.Where(point => point.Loss <= profit).MaxBy(point => point.Price)!;
        return (within, frontier.Where(point => point.Price > within.Price).MinBy(point => point.Price));
    }

    public sealed record Point(double Price, double Loss, double Pollution);
}
