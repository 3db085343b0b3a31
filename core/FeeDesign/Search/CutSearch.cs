using CwPipeline.Messages;

namespace CwPipeline.Core.FeeDesign.Search;

/// <summary>
/// The default fee search, a local one: gradient descent on pollution, helped by cuts from the plans seen so far, and then a reduction of
/// the subsidy at that pollution. See docs/methods.md.
/// </summary>
internal sealed class CutSearch(DesignProblem problem) : IFeeSearch
{
    private const int MaxCoordinateMoves = 36;

    private readonly LeverSet levers = problem.Levers;

    public string Method => "cuts";

    public int Decimals => SchemeEvaluator.Decimals;

    public async Task<SearchResult> Run(DateTimeOffset? deadline, Func<string, Task> reportProgress)
    {
        var evaluator = new SchemeEvaluator(problem, deadline, reportProgress);
        var lp = new CheapestSchemeLp(levers, evaluator);
        var (descent, minimizer) = (new GradientDescent(problem, evaluator, lp), new SubsidyMinimizer(problem, evaluator, lp));
        var finalTargeting = descent.TargetKnownPlans(radius: 1, rounds: problem.SearchPrecision == Precision.Relaxed ? 2 : 7);
        await evaluator.RunInterleaved(minimizer.FitToBudget(problem.Budget).Prepend(evaluator.Evaluate(StartingPoints())));

        // Every descent step yields two batches, so the three coroutines finish descending together.
        await evaluator.RunInterleaved(
            descent.LongSteps().Concat(finalTargeting).Concat(minimizer.Trim()),
            descent.ShortSteps().Concat(finalTargeting).Concat(minimizer.FillTradeOffCurve(0.75, 0.25)),
            descent.TargetedSteps().Concat(minimizer.FitToBudget(problem.Budget)).Concat(CoordinateSearch(evaluator))
                .Concat(finalTargeting).Concat(minimizer.FillTradeOffCurve(0.5)));
        return new SearchResult(evaluator.Best(), evaluator.Trials, evaluator.Responses.Count);
    }

    /// <summary>
    /// The first schemes to try: the market fee; discounts for electric fleets, with and without bonuses; and discounts at the cleaner
    /// facilities.
    /// </summary>
    private IEnumerable<IEnumerable<double>> StartingPoints()
    {
        (double Discount, double Bonus)[] forElectric = [(0, 0), (0.6, 0), (0.8, 0), (1, 0), (0, 0.4), (0, 0.8), (0.6, 0.1), (0.6, 0.25), (0.6, 0.5)];
        (double Diesel, double Bonus)[] byFacility = [(1, 0), (0.5, 0), (0.5, 0.25)];
        return
        [
            .. forElectric.Select(start => SharesOfMaxRate(lever => !lever.IsElectric ? 0 : lever.IsBonus ? start.Bonus : start.Discount)),
            .. byFacility.Select(start =>
                SharesOfMaxRate(lever => lever.IsBonus ? start.Bonus : lever.Cleanness * (lever.IsElectric ? 1 : start.Diesel))),
        ];

        IEnumerable<double> SharesOfMaxRate(Func<Lever, double> share) => levers.All.Select(lever => lever.MaxRate * share(lever));
    }

    /// <summary>
    /// Sets one lever at a time to its maximum, minimum and midpoint. Only for days with few trucks, where pollution is a step function and
    /// has no useful gradient.
    /// </summary>
    private IEnumerable<QueryBatch> CoordinateSearch(SchemeEvaluator evaluator)
    {
        if (problem.SearchPrecision != Precision.Relaxed && evaluator.Cleanest() is { } best)
        {
            var moves = from share in (double[])[1, 0, 0.5]
                        from lever in levers.All.Index()
                        select best.Rates.Select((rate, at) => at == lever.Index ? lever.Item.MinRate + share * lever.Item.Span : rate);
            yield return evaluator.Evaluate(moves.Take(MaxCoordinateMoves));
        }
    }
}
