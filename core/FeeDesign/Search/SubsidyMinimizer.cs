namespace CwPipeline.Core.FeeDesign.Search;

/// <summary>The strands that lower the subsidy: as far as the pollution allows, or to a budget.</summary>
internal sealed class SubsidyMinimizer(DesignProblem problem, SchemeEvaluator probe, CutProgram cuts)
{
    private const int TrimmingSteps = 8;

    /// <summary>Moves to the cheapest scheme under which the cuts still leave the best plan ahead, and part of the way there.</summary>
    public IEnumerable<QueryBatch> Trim()
    {
        var reach = 0.5;
        for (var step = 0; step < TrimmingSteps && !probe.IsOutOfTime && probe.Best() is { } best; step++)
        {
            if (cuts.Solve(best.Reaction, best.Rates, reach, problem.Budget) is not var (rates, _)
                || Math.Abs(best.Reaction.Subsidy(rates) - best.Subsidy) <= 0.005 * Math.Abs(best.Subsidy))
            {
                yield break;
            }

            var batch = probe.Evaluate(rates, rates.Zip(best.Rates, (cheap, safe) => double.Lerp(safe, cheap, 0.4)));
            yield return batch with { News = $"Trimming the subsidy of {best.Subsidy:N0}, after {probe.Reactions.Count} answers." };
            reach *= probe.Best() == best ? 0.4 : 1;
        }
    }

    /// <summary>Cheaper schemes for the trade-off curve, at shares of the best one's subsidy as it stands by then.</summary>
    public IEnumerable<QueryBatch> FillCurve(params double[] shares) =>
        shares.SelectMany(share => probe.Best() is { Subsidy: > 0 } best ? Fit(share * best.Subsidy) : []);

    /// <summary>Tries for the cleanest scheme within a budget, from cleaner ones that are over it.</summary>
    public IEnumerable<QueryBatch> Fit(double budget)
    {
        for (var step = 0; step < 2 && probe.Cleanest(budget) is { Pollution: var toBeat } within; step++)
        {
            var dear = probe.Trials
                .Where(trial => DesignProblem.Serves(trial.Reaction) && trial.Subsidy > budget && trial.Pollution < toBeat)
                .MinBy(trial => trial.Pollution + (trial.Subsidy - budget) * (toBeat - trial.Pollution) / trial.Subsidy);
            if (dear is null)
            {
                yield break;
            }

            // Usage rises with the rates, so the subsidy rises about with their square.
            var share = Math.Sqrt((budget - within.Subsidy) / (dear.Subsidy - within.Subsidy));
            yield return probe.Evaluate(
            [
                within.Rates.Zip(dear.Rates, (low, high) => double.Lerp(low, high, share)),
                .. cuts.MostPromising(dear.Rates, 1, budget, toBeat),
            ]);
        }
    }
}
