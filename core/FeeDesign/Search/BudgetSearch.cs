namespace CwPipeline.Core.FeeDesign.Search;

/// <summary>
/// Spends a budget that binds. The trials' lower convex hull of pollution against subsidy has one edge that crosses the budget, and its slope
/// is the budget's shadow price. Descent at that price lowers the hull there, and schemes between the edge's ends then meet the budget.
/// </summary>
internal sealed class BudgetSearch(DesignProblem problem, SchemeEvaluator evaluator)
{
    private const int Descents = 3;
    private const int Interpolations = 4;

    /// <summary>Whole trucks may take a little more subsidy than the forecast.</summary>
    private const double TargetShare = 0.98;

    public IEnumerable<QueryBatch> Run()
    {
        var descent = new CostDescent(problem, evaluator);
        for (var round = 0; round < Descents && Edge() is var (within, beyond); round++)
        {
            foreach (var batch in descent.Brief(Slope(within, beyond)))
            {
                yield return batch;
            }
        }

        for (var round = 0; round < Interpolations && Edge() is var (within, beyond); round++)
        {
            // Subsidy may rise in a straight line along the edge or with the square, so points for both are tried.
            var share = Math.Max(0, (TargetShare * problem.Budget - within.Subsidy) / (beyond.Subsidy - within.Subsidy));
            var batch = evaluator.Evaluate(new[] { share, Math.Pow(share, 1 - 1.0 / (round + 2)) }
                .Select(along => within.Rates.Zip(beyond.Rates, (low, high) => double.Lerp(low, high, along))));
            yield return batch with { ProgressMessage = evaluator.Describe(within) };
        }
    }

    private static double Slope(Trial within, Trial beyond) => (beyond.Subsidy - within.Subsidy) / (within.Pollution - beyond.Pollution);

    /// <summary>The best trial within the budget, and the better one beyond it whose further cut costs least. Null if there is none.</summary>
    private (Trial Within, Trial Beyond)? Edge() =>
        !evaluator.IsOutOfTime
        && evaluator.Trials.Where(trial => problem.IsFeasible(trial)).MinBy(problem.Objective) is { } within
        && evaluator.Trials
            .Where(trial => trial.Subsidy > problem.Budget && problem.IsFeasible(trial, double.PositiveInfinity)
                && trial.Pollution < within.Pollution * (1 - SchemeEvaluator.NoiseTolerance) && problem.Objective(trial) < problem.Objective(within))
            .MinBy(trial => Slope(within, trial)) is { } beyond
            ? (within, beyond)
            : null;
}
