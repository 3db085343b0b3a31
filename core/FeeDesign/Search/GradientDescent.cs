namespace CwPipeline.Core.FeeDesign.Search;

/// <summary>
/// Trust-region descent on pollution, as coroutines for <see cref="SchemeEvaluator.RunInterleaved"/>. The carrier's optimal value V is
/// convex in the rates r and a pollution price λ, with ∂V/∂r = usage and ∂V/∂λ = −pollution. So ∂pollution/∂r = −∂usage/∂λ, and one extra
/// solve with pollution priced estimates the whole gradient.
/// </summary>
internal sealed class GradientDescent(DesignProblem problem, SchemeEvaluator evaluator, CheapestSchemeLp lp)
{
    private const double InitialRadius = 0.3;
    private const double MinRadius = 0.05;

    private readonly LeverSet levers = problem.Levers;

    public IEnumerable<QueryBatch> LongSteps() => FullRangeStep(price: 2)
        .Concat(TrustRegionLoop((best, radius) => GradientStep(best, radius, price: 0.3 * radius, evaluator.Describe(best))));

    public IEnumerable<QueryBatch> ShortSteps() => FullRangeStep(price: 0.4)
        .Concat(TrustRegionLoop((best, radius) => GradientStep(best, radius / 3, price: 0.05 * radius)));

    /// <summary>Steps that target the cleaner plans which the other coroutines' queries turn up.</summary>
    public IEnumerable<QueryBatch> TargetedSteps() => TargetKnownPlans(radius: 1, rounds: 2)
        .Concat(TrustRegionLoop((_, radius) => TargetKnownPlans(radius, rounds: 2)));

    /// <summary>
    /// Tries schemes meant to make the carrier choose a cleaner plan that is already known. Each response either confirms that plan or adds
    /// a cut against it.
    /// </summary>
    public IEnumerable<QueryBatch> TargetKnownPlans(double radius, int rounds)
    {
        for (var round = 0; round < rounds && evaluator.Cleanest() is { } best; round++)
        {
            yield return evaluator.Evaluate(lp.MostPromising(best.Rates, radius, problem.Budget, best.Pollution));
        }
    }

    /// <summary>One gradient step with no trust region, at a high pollution price, to cross plateaus on which small steps would stall.</summary>
    private IEnumerable<QueryBatch> FullRangeStep(double price) => evaluator.Cleanest() is { } best ? GradientStep(best, 1, price) : [];

    private IEnumerable<QueryBatch> TrustRegionLoop(Func<Trial, double, IEnumerable<QueryBatch>> stepFrom)
    {
        // More levers get more steps. The radius then shrinks more slowly, so that the total shrinkage possible is the same.
        var (steps, radius) = (Math.Clamp(5 + levers.Count / 3, 7, 16), InitialRadius);
        for (var step = 0; step < steps && radius > MinRadius && evaluator.Cleanest() is { } best; step++)
        {
            foreach (var batch in stepFrom(best, radius))
            {
                yield return batch;
            }

            radius *= evaluator.Cleanest()?.Pollution < best.Pollution * (1 - SchemeEvaluator.NoiseTolerance) ? 1 : Math.Pow(0.6, 7.0 / steps);
        }
    }

    /// <summary>Yields two batches: a query that estimates the gradient, and then the scheme one step along it.</summary>
    /// <param name="price">The pollution price, as a multiple of <see cref="DesignProblem.PollutionPriceScale"/>.</param>
    private IEnumerable<QueryBatch> GradientStep(Trial from, double radius, double price, string? message = null)
    {
        var query = evaluator.GradientQuery(from.Rates, price * problem.PollutionPriceScale);
        yield return query with { ProgressMessage = message };
        yield return evaluator.Evaluate(query.Responses.Select(cleaner => StepTowards(from, cleaner, radius)));
    }

    /// <summary>Raises the rates that the cleaner plan uses more and lowers the others, then scales back to the budget.</summary>
    private IEnumerable<double> StepTowards(Trial from, CarrierResponse cleaner, double radius)
    {
        var direction = levers.All.Select((lever, at) => (cleaner.Usage[at] - from.Response.Usage[at]) * lever.Span)
            .Select((gain, at) => (gain > 0 ? from.Rates[at] < levers.All[at].MaxRate : from.Rates[at] > levers.All[at].MinRate) ? gain : 0)
            .ToArray();
        var maxNorm = Math.Max(1e-9, direction.Max(Math.Abs));
        var rates = evaluator.Round(levers.All.Select((lever, at) => from.Rates[at] + radius * lever.Span * direction[at] / maxNorm));
        var subsidy = from.Response.Subsidy(rates);
        return subsidy > problem.Budget ? rates.Select(rate => rate * problem.Budget / subsidy) : rates;
    }
}
