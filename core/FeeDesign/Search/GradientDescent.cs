namespace CwPipeline.Core.FeeDesign.Search;

/// <summary>
/// Profit is a convex function V of the rates r and a price λ on pollution, with ∂V/∂r = usage and ∂V/∂λ = −pollution.
/// So ∂pollution/∂r = −∂usage/∂λ: one answer at a price on pollution gives the slope in every rate at once.
/// </summary>
internal sealed class GradientDescent(DesignProblem problem, SchemeEvaluator probe, CutProgram cuts)
{
    private const double FirstReach = 0.3;
    private const double LeastReach = 0.05;

    private readonly LeverSet levers = problem.Levers;

    public IEnumerable<QueryBatch> LongSteps() => Leap(price: 2).Concat(Steps((best, reach) => Slope(best, reach, price: 0.3 * reach, Progress(best))));

    public IEnumerable<QueryBatch> ShortSteps() => Leap(price: 0.4).Concat(Steps((best, reach) => Slope(best, reach / 3, price: 0.05 * reach)));

    /// <summary>Steps towards the cleaner plans that the other strands see on their way.</summary>
    public IEnumerable<QueryBatch> AimedSteps() => Aim(reach: 1, turns: 2).Concat(Steps((_, reach) => Aim(reach, turns: 2)));

    /// <summary>Tries the cleaner plans that the cuts have not ruled out. Each answer confirms one or adds a cut.</summary>
    public IEnumerable<QueryBatch> Aim(double reach, int turns)
    {
        for (var turn = 0; turn < turns && probe.Cleanest() is { } best; turn++)
        {
            yield return probe.Evaluate(cuts.MostPromising(best.Rates, reach, problem.Budget, best.Pollution));
        }
    }

    /// <summary>A full step towards a plan that is clean at almost any cost, which a descent would not reach across a plateau.</summary>
    private IEnumerable<QueryBatch> Leap(double price) => probe.Cleanest() is { } best ? Slope(best, 1, price) : [];

    private IEnumerable<QueryBatch> Steps(Func<Trial, double, IEnumerable<QueryBatch>> stepFrom)
    {
        // More levers take more steps, over which the reach shrinks as far.
        var (steps, reach) = (Math.Clamp(5 + levers.Count / 3, 7, 16), FirstReach);
        for (var step = 0; step < steps && reach > LeastReach && probe.Cleanest() is { } best; step++)
        {
            foreach (var batch in stepFrom(best, reach))
            {
                yield return batch;
            }

            reach *= probe.Cleanest()?.Pollution < best.Pollution * (1 - SchemeEvaluator.Noise) ? 1 : Math.Pow(0.6, 7.0 / steps);
        }
    }

    /// <param name="price">On pollution, as a multiple of the problem's scale.</param>
    private IEnumerable<QueryBatch> Slope(Trial from, double reach, double price, string? news = null)
    {
        var wish = probe.GradientQuery(from.Rates, price * problem.MoneyPerPollution);
        yield return wish with { News = news };
        yield return probe.Evaluate(wish.Reactions.Select(cleaner => Towards(from, cleaner, reach)));
    }

    /// <summary>Raises the rates that the cleaner plan uses more and lowers the others, then scales back to the budget.</summary>
    private IEnumerable<double> Towards(Trial from, CarrierResponse cleaner, double reach)
    {
        var slope = levers.All.Select((lever, at) => (cleaner.Usage[at] - from.Reaction.Usage[at]) * lever.Span)
            .Select((gain, at) => (gain > 0 ? from.Rates[at] < levers.All[at].Most : from.Rates[at] > levers.All[at].Least) ? gain : 0)
            .ToArray();
        var steepest = Math.Max(1e-9, slope.Max(Math.Abs));
        var rates = probe.Round(levers.All.Select((lever, at) => from.Rates[at] + reach * lever.Span * slope[at] / steepest));
        var subsidy = from.Reaction.Subsidy(rates);
        return subsidy > problem.Budget ? rates.Select(rate => rate * problem.Budget / subsidy) : rates;
    }

    private string Progress(Trial best) =>
        $"Fee search: pollution {best.Pollution:N0} for a subsidy of {best.Subsidy:N0}, after {probe.Reactions.Count} answers.";
}
