using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;

namespace CwPipeline.Core.FeeDesign.Search;

/// <summary>
/// The default fee search, a local one that learns from the cuts of the plans seen so far. It descends on pollution and then trims the
/// subsidy, or descends on their joint cost if pollution has a value. See docs/methods.md.
/// </summary>
internal sealed class CutSearch(DesignProblem problem) : IFeeSearch
{
    private const int MaxCoordinateMoves = 36;

    private readonly LeverSet levers = problem.Levers;

    public string Method => "cuts";

    public async Task<SearchResult> Run(DateTimeOffset? deadline, Func<string, Task> reportProgress)
    {
        var evaluator = new SchemeEvaluator(problem, deadline, reportProgress);
        var (descent, pigouvian) = (new CostDescent(problem, evaluator), new PigouvianScheme(problem));

        // With few trucks, cost is a step function of the rates, and the search for the least pollution finds more of its steps.
        if (problem.Settings.PollutionValue is null || problem.SearchPrecision != Precision.Relaxed)
        {
            await SeekLeastPollution(evaluator, pigouvian);
        }

        if (problem.Settings.PollutionValue is { } value)
        {
            await evaluator.RunInterleaved(
                [evaluator.Evaluate(new double[levers.Count], pigouvian.At(value / 2))],
                descent.Full(value, pigouvian.At(value)).Concat(descent.Multiples(value, 0.25, 0.5, 0.75, 1.3)));
        }

        await evaluator.RunInterleaved(new BudgetSearch(problem, evaluator).Run());
        var best = evaluator.Best();
        if (problem.PrefersSimpleSchemes && best is { IsMarket: false })
        {
            var simplifier = new SchemeSimplifier(problem, evaluator, best);
            await evaluator.RunInterleaved(simplifier.Run());
            best = simplifier.Chosen;
        }

        return new SearchResult(best, [.. evaluator.Trials], evaluator.Responses.Count);
    }

    private async Task SeekLeastPollution(SchemeEvaluator evaluator, PigouvianScheme pigouvian)
    {
        var lp = new CheapestSchemeLp(levers, evaluator);
        var (descent, minimizer) = (new GradientDescent(problem, evaluator, lp), new SubsidyMinimizer(problem, evaluator, lp));
        var finalTargeting = descent.TargetKnownPlans(radius: 1, rounds: problem.SearchPrecision == Precision.Relaxed ? 2 : 7);
        double[] prices = pigouvian.HighestPrice is > 0 and var highest ? [highest / 4, highest / 2, highest, 1.3 * highest] : [];
        await evaluator.RunInterleaved(
            minimizer.FitToBudget(problem.Budget).Prepend(evaluator.Evaluate(StartingPoints().Concat(prices.Select(pigouvian.At)))));

        // Every descent step yields two batches, so the three coroutines finish descending together.
        await evaluator.RunInterleaved(
            descent.LongSteps().Concat(finalTargeting).Concat(minimizer.Trim()),
            descent.ShortSteps().Concat(finalTargeting).Concat(minimizer.FillTradeOffCurve(0.75, 0.25)),
            descent.TargetedSteps().Concat(minimizer.FitToBudget(problem.Budget)).Concat(CoordinateSearch(evaluator))
                .Concat(finalTargeting).Concat(minimizer.FillTradeOffCurve(0.5)));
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
            .. forElectric.Select(start =>
            SharesOfMaxRate(lever => !lever.IsElectric ? 0 : lever.Kind == RateKind.Bonus ? start.Bonus : start.Discount)),
            .. byFacility.Select(start =>
                SharesOfMaxRate(lever => lever.Kind == RateKind.Bonus ? start.Bonus : Cleanness(lever) * (lever.IsElectric ? 1 : start.Diesel))),
        ];

        double Cleanness(Lever lever) => lever.PollutionSaved / Math.Max(double.Epsilon, levers.All.Max(other => other.PollutionSaved));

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
