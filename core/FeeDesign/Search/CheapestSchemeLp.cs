using MathSolver = Google.OrTools.LinearSolver.Solver;

namespace CwPipeline.Core.FeeDesign.Search;

/// <summary>
/// Inverse optimisation: the linear program for the cheapest scheme under which a target plan earns more than every dirtier plan seen so
/// far. Each of those adds one cut, with a margin that grows with the difference in pollution.
/// </summary>
internal sealed class CheapestSchemeLp(LeverSet levers, SchemeEvaluator evaluator)
{
    /// <summary>The penalty, in units of subsidy, on each unit of regret: the slack by which the target plan misses its cuts.</summary>
    private const double RegretWeight = 200;

    /// <summary>
    /// The untried scheme most likely to make the carrier choose a known plan that pollutes less than <paramref name="pollutionToBeat"/>.
    /// Each such plan is scored by its pollution, plus a penalty for its regret.
    /// </summary>
    /// <returns>One vector of rates, or none.</returns>
    public IEnumerable<double[]> MostPromising(double[] centre, double radius, double budget, double pollutionToBeat)
    {
        var targets = evaluator.Responses
            .Where(target => DesignProblem.MeetsDemand(target) && target.Pollution < pollutionToBeat * (1 - SchemeEvaluator.NoiseTolerance));
        var (best, bestRank) = ((double[]?)null, (Score: double.PositiveInfinity, Index: 0));

        // A score is never below the plan's pollution, so the dirtier plans need no linear program once a good score is known.
        foreach (var (index, target) in targets.Index().OrderBy(each => each.Item.Pollution).TakeWhile(each => each.Item.Pollution <= bestRank.Score))
        {
            if (Solve(target, centre, radius, budget) is var (unrounded, regret)
                && evaluator.Round(unrounded) is var rates && !evaluator.HasTried(rates)
                && (target.Pollution + regret / evaluator.TieMargin, index) is var rank && rank.CompareTo(bestRank) < 0)
            {
                (best, bestRank) = (rates, rank);
            }
        }

        return best is null ? [] : [best];
    }

    /// <param name="radius">The trust region: how far each rate may move from <paramref name="centre"/>, as a share of its range.</param>
    /// <returns>The rates, and the profit by which the target still misses its cuts. Null if no rates in the region are within the budget.</returns>
    public (double[] Rates, double Regret)? Solve(CarrierResponse target, double[] centre, double radius, double budget)
    {
        using var solver = MathSolver.CreateSolver("GLOP");
        var (objective, regret) = (solver.Objective(), solver.MakeNumVar(0, double.PositiveInfinity, ""));
        var budgetRow = solver.MakeConstraint(double.NegativeInfinity, budget);
        var tieBreak = 1e-3 * (1 + target.Usage.Average());
        objective.SetCoefficient(regret, RegretWeight);

        var rates = levers.All.Select((lever, at) =>
        {
            var rate = solver.MakeNumVar(Math.Max(lever.MinRate, centre[at] - radius * lever.Span),
                Math.Min(lever.MaxRate, centre[at] + radius * lever.Span), "");
            budgetRow.SetCoefficient(rate, target.Usage[at]);
            objective.SetCoefficient(rate, target.Usage[at]);

            // A small L1 penalty returns to zero (the market fee) any rate that the plan does not use.
            var absoluteRate = solver.MakeNumVar(0, double.PositiveInfinity, "");
            solver.Add(absoluteRate >= rate);
            solver.Add(absoluteRate >= -rate);
            objective.SetCoefficient(absoluteRate, tieBreak);
            return rate;
        }).ToList();

        foreach (var rival in evaluator.Responses.Where(rival =>
            DesignProblem.MeetsDemand(rival) && rival.Pollution > target.Pollution * (1 + SchemeEvaluator.NoiseTolerance / 2)))
        {
            var requiredLead = rival.ProfitAtMarket - target.ProfitAtMarket + evaluator.TieMargin * (rival.Pollution - target.Pollution);
            var cut = solver.MakeConstraint(requiredLead, double.PositiveInfinity);
            cut.SetCoefficient(regret, 1);
            for (var at = 0; at < rates.Count; at++)
            {
                cut.SetCoefficient(rates[at], target.Usage[at] - rival.Usage[at]);
            }
        }

        objective.SetMinimization();
        return solver.Solve() == MathSolver.ResultStatus.OPTIMAL ? ([.. rates.Select(rate => rate.SolutionValue())], regret.SolutionValue()) : null;
    }
}
