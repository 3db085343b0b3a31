namespace CwPipeline.Core.FeeDesign.Search;

/// <summary>The search coroutines that lower the subsidy, either without raising pollution or to fit a budget.</summary>
internal sealed class SubsidyMinimizer(DesignProblem problem, SchemeEvaluator evaluator, CheapestSchemeLp lp)
{
    private const int MaxTrimSteps = 8;

    /// <summary>
    /// Each step tries the cheapest scheme in a trust region that keeps the best trial's plan ahead of the known dirtier ones, and a scheme
    /// part of the way to it. The region shrinks when neither is better.
    /// </summary>
    public IEnumerable<QueryBatch> Trim()
    {
        var radius = 0.5;
        for (var step = 0; step < MaxTrimSteps && !evaluator.IsOutOfTime && evaluator.Best() is { } best; step++)
        {
            if (lp.Solve(best.Response, best.Rates, radius, problem.Budget) is not var (rates, _)
                || Math.Abs(best.Response.Subsidy(rates) - best.Subsidy) <= 0.005 * Math.Abs(best.Subsidy))
            {
                yield break;
            }

            var batch = evaluator.Evaluate(rates, rates.Zip(best.Rates, (cheapest, current) => double.Lerp(current, cheapest, 0.4)));
            yield return batch with { ProgressMessage = $"Trimming the subsidy of {best.Subsidy:N0}, after {evaluator.Responses.Count} answers." };
            radius *= evaluator.Best() == best ? 0.4 : 1;
        }
    }

    /// <summary>
    /// Adds points to the trade-off curve, with budgets that are these shares of the best subsidy. Lazy, so each uses the best trial at the
    /// time it runs.
    /// </summary>
    public IEnumerable<QueryBatch> FillTradeOffCurve(params double[] shares) =>
        shares.SelectMany(share => evaluator.Best() is { Subsidy: > 0 } best ? FitToBudget(share * best.Subsidy) : []);

    /// <summary>Seeks the cleanest scheme within a budget, starting from cleaner trials that exceed it.</summary>
    public IEnumerable<QueryBatch> FitToBudget(double budget)
    {
        for (var step = 0; step < 2 && evaluator.Cleanest(budget) is { Pollution: var pollutionToBeat } withinBudget; step++)
        {
            var overBudget = evaluator.Trials
                .Where(trial => DesignProblem.MeetsDemand(trial.Response) && trial.Subsidy > budget && trial.Pollution < pollutionToBeat)
                .MinBy(trial => trial.Pollution + (trial.Subsidy - budget) * (pollutionToBeat - trial.Pollution) / trial.Subsidy);
            if (overBudget is null)
            {
                yield break;
            }

            // Usage rises with the rates, so the subsidy rises about with their square.
            var share = Math.Sqrt((budget - withinBudget.Subsidy) / (overBudget.Subsidy - withinBudget.Subsidy));
            yield return evaluator.Evaluate(
            [
                withinBudget.Rates.Zip(overBudget.Rates, (low, high) => double.Lerp(low, high, share)),
                .. lp.MostPromising(overBudget.Rates, 1, budget, pollutionToBeat),
            ]);
        }
    }
}
