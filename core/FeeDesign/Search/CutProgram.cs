using MathSolver = Google.OrTools.LinearSolver.Solver;

namespace CwPipeline.Core.FeeDesign.Search;

/// <summary>
/// The cheapest scheme that makes a chosen plan beat every dirtier plan seen, by a margin that grows with the difference
/// in pollution. It is a small linear program, since each plan's profit is linear in the rates.
/// </summary>
internal sealed class CutProgram(LeverSet levers, SchemeEvaluator probe)
{
    /// <summary>What a unit of profit that the plan lacks costs, in units of subsidy.</summary>
    private const double RegretWeight = 200;

    /// <summary>
    /// The untried scheme that comes nearest to making the carrier choose a plan which pollutes less than <paramref name="toBeat"/>.
    /// Each such plan is scored by its pollution, plus a penalty for the profit that it still lacks under its best scheme.
    /// </summary>
    /// <returns>That scheme's rates, or no scheme if there is none.</returns>
    public IEnumerable<double[]> MostPromising(double[] centre, double reach, double budget, double toBeat)
    {
        var targets = probe.Reactions.Where(target => DesignProblem.Serves(target) && target.Pollution < toBeat * (1 - SchemeEvaluator.Noise));
        var (best, bestRank) = ((double[]?)null, (Score: double.PositiveInfinity, Index: 0));

        // A score is never below the plan's pollution, so the dirtier plans need no linear program once a good score is known.
        foreach (var (index, target) in targets.Index().OrderBy(each => each.Item.Pollution).TakeWhile(each => each.Item.Pollution <= bestRank.Score))
        {
            if (Solve(target, centre, reach, budget) is var (exact, regret) && probe.Round(exact) is var rates && !probe.HasTried(rates)
                && (target.Pollution + regret / probe.Margin, index) is var rank && rank.CompareTo(bestRank) < 0)
            {
                (best, bestRank) = (rates, rank);
            }
        }

        return best is null ? [] : [best];
    }

    /// <param name="reach">How far each rate may move from <paramref name="centre"/>, as a share of its span.</param>
    /// <returns>The rates, and the profit by which the plan still loses under them; null if the budget cannot be kept.</returns>
    public (double[] Rates, double Regret)? Solve(CarrierResponse target, double[] centre, double reach, double budget)
    {
        using var solver = MathSolver.CreateSolver("GLOP");
        var (objective, regret) = (solver.Objective(), solver.MakeNumVar(0, double.PositiveInfinity, ""));
        var spend = solver.MakeConstraint(double.NegativeInfinity, budget);
        var tieBreak = 1e-3 * (1 + target.Usage.Average());
        objective.SetCoefficient(regret, RegretWeight);

        var rates = levers.All.Select((lever, at) =>
        {
            var rate = solver.MakeNumVar(Math.Max(lever.Least, centre[at] - reach * lever.Span),
                Math.Min(lever.Most, centre[at] + reach * lever.Span), "");
            spend.SetCoefficient(rate, target.Usage[at]);
            objective.SetCoefficient(rate, target.Usage[at]);

            // A rate that the plan does not use costs nothing, and still should go back to the market's.
            var size = solver.MakeNumVar(0, double.PositiveInfinity, "");
            solver.Add(size >= rate);
            solver.Add(size >= -rate);
            objective.SetCoefficient(size, tieBreak);
            return rate;
        }).ToList();

        foreach (var rival in probe.Reactions.Where(rival =>
            DesignProblem.Serves(rival) && rival.Pollution > target.Pollution * (1 + SchemeEvaluator.Noise / 2)))
        {
            var lead = rival.ProfitAtMarket - target.ProfitAtMarket + probe.Margin * (rival.Pollution - target.Pollution);
            var cut = solver.MakeConstraint(lead, double.PositiveInfinity);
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
