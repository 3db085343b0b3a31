namespace CwPipeline.Core.FeeDesign.Search;

/// <summary>
/// Descent on the government's cost at a price on pollution, as coroutines for <see cref="SchemeEvaluator.RunInterleaved"/>. Each step goes on
/// from the last, even if that cost more: its cut improves the model, and the steps shorten towards the end.
/// </summary>
internal sealed class CostDescent(DesignProblem problem, SchemeEvaluator evaluator)
{
    private const int RebatePasses = 2;

    private static readonly double[] FullSchedule = [8, 8, 6, 6, 4, 4, 4, 3, 3, 3, 3, 3, 4, 6, 12, 24];
    private static readonly double[] BriefSchedule = [4, 3, 3, 8];

    private readonly ProximalStepLp lp = new(problem, evaluator);

    /// <summary>From the first scheme, which should be a Pigouvian one, to the least cost.</summary>
    public IEnumerable<QueryBatch> Full(double price, IEnumerable<double> start)
    {
        var first = evaluator.Evaluate(start);
        yield return first;
        foreach (var batch in Steps(price, () => first.Trials.FirstOrDefault(), FullSchedule))
        {
            yield return batch;
        }
    }

    /// <summary>A few steps from the cheapest trial so far.</summary>
    public IEnumerable<QueryBatch> Brief(double price) => Steps(price, () => null, BriefSchedule);

    /// <summary>Schemes that are these multiples of the cheapest, for the trade-off curve.</summary>
    public IEnumerable<QueryBatch> Multiples(double price, params double[] factors)
    {
        if (evaluator.Cheapest(price) is not { } best)
        {
            yield break;
        }

        var batch = evaluator.Evaluate(factors.Select(factor => best.Rates.Select(rate => factor * rate)));
        yield return batch;

        // Their rebates were sized for distant plans. Those that miss a floor are tried again, now that their own plans are known.
        for (var pass = 0; pass < RebatePasses; pass++)
        {
            var missed = batch.Trials.Where(trial => problem.Floors?.AreKeptBy(evaluator.TrialOf(trial.Rates) ?? trial) == false).ToList();
            yield return batch = evaluator.Evaluate(missed.Select(trial => trial.Rates));
        }
    }

    private IEnumerable<QueryBatch> Steps(double price, Func<Trial?> start, double[] stiffnesses)
    {
        var optimum = evaluator.GradientQuery(new double[problem.Levers.Count], price);
        yield return optimum;
        var from = start() is { } given && DesignProblem.MeetsDemand(given.Response) ? given : evaluator.Cheapest(price);
        foreach (var stiffness in stiffnesses)
        {
            if (from is null || evaluator.IsOutOfTime || optimum.Responses is not [var target]
                || lp.Solve(from, target.Usage, stiffness) is not { } rates)
            {
                yield break;
            }

            var step = evaluator.EvaluateAsGiven([problem.Levers.Round(rates)]);
            yield return step with { ProgressMessage = evaluator.Describe(from) };
            from = step.Trials is [var next] && DesignProblem.MeetsDemand(next.Response) ? next : from;
        }
    }
}
