using CwPipeline.Messages;

namespace CwPipeline.Core.FeeDesign;

/// <summary>
/// The Pareto frontier of profit against pollution near the optimum of the carrier's relaxation, under fixed rates. It is traced by pricing
/// pollution: a positive price leads to cleaner plans, and a negative one to dirtier plans.
/// </summary>
/// <param name="direction">1 towards cleaner plans, or -1 towards dirtier ones.</param>
internal sealed class NearOptimalFrontier(DesignProblem problem, double[] rates, CarrierResponse best, int direction)
{
    private const int MaxSolves = 4;

    private readonly List<Point> frontier = [new(0, 0, best.Pollution)];

    /// <summary>
    /// The point that gives up this share of the best profit. Searches on the price, then interpolates between the solved points on either
    /// side.
    /// </summary>
    public async Task<Point> PointAtLoss(double shareOfProfit, DateTimeOffset? deadline)
    {
        var targetLoss = shareOfProfit * Math.Abs(best.Profit(rates));
        for (var solve = 0; solve < MaxSolves && targetLoss > 0 && !TimeBudget.HasPassed(deadline); solve++)
        {
            var (within, beyond) = Bracket(targetLoss);
            if (within.Loss > 0.7 * targetLoss || beyond?.Loss < 1.4 * targetLoss)
            {
                break;
            }

            // Near the best plan, the loss grows about with the square of the price.
            var nearest = beyond is not null && (within.Price == 0 || beyond.Loss * within.Loss < targetLoss * targetLoss) ? beyond : within;
            var price = nearest.Price == 0
                ? 0.03 * problem.PollutionPriceScale
                : nearest.Price * Math.Clamp(Math.Sqrt(targetLoss / Math.Max(nearest.Loss, 1e-9)), 0.2, 5);
            price = price >= beyond?.Price || price <= within.Price ? (within.Price + beyond!.Price) / 2 : price;
            var response = await problem.AskCarrier(rates, new Goal(1, direction * price), Precision.Relaxed, deadline);
            frontier.Add(new Point(price, best.Profit(rates) - response.Profit(rates), response.Pollution));
        }

        var (low, high) = Bracket(targetLoss);
        var share = high is null ? 0 : (targetLoss - low.Loss) / (high.Loss - low.Loss);
        return high is null
            ? low
            : new Point(Math.Sqrt(double.Lerp(low.Price * low.Price, high.Price * high.Price, share)),
                targetLoss, double.Lerp(low.Pollution, high.Pollution, share));
    }

    /// <summary>
    /// The lowest price that gets most of the fall in pollution that this loss of profit allows. Just above the price for all of it,
    /// profit often drops sharply, and a whole-truck plan made at that price would lose too much.
    /// </summary>
    public async Task<double> PriceForLoss(double shareOfProfit, DateTimeOffset? deadline)
    {
        var target = await PointAtLoss(shareOfProfit, deadline);
        var targetPollution = double.Lerp(best.Pollution, target.Pollution, 0.85);
        return frontier.Where(point => point.Price > 0 && point.Pollution <= targetPollution).Append(target).Min(point => point.Price);
    }

    private (Point Within, Point? Beyond) Bracket(double targetLoss)
    {
        var within = frontier.Where(point => point.Loss <= targetLoss).MaxBy(point => point.Price)!;
        return (within, frontier.Where(point => point.Price > within.Price).MinBy(point => point.Price));
    }

    /// <param name="Price">The size of the pollution price, without its sign.</param>
    /// <param name="Loss">The profit given up, against the best plan's.</param>
    public sealed record Point(double Price, double Loss, double Pollution);
}
