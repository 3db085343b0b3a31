using Google.OrTools.LinearSolver;

namespace CwPipeline.SubsidyDesigner.Search;

/// <summary>
/// The cheapest scheme that makes a chosen plan beat every dirtier plan seen, by a margin that grows with the difference
/// in pollution. It is a small linear program, since each plan's profit is linear in the rates.
/// </summary>
internal sealed class CutProgram(Levers levers, Probe probe)
{
    /// <summary>What a unit of profit that the plan lacks costs, in units of subsidy.</summary>
    private const double RegretWeight = 200;

    /// <summary>Untried schemes that come nearest to making a cleaner plan the carrier's best. The cuts rule out the rest unasked.</summary>
    public IEnumerable<double[]> Promising(double[] centre, double reach, double budget, double toBeat) =>
        from target in probe.Reactions.Where(target => DesignProblem.Serves(target) && target.Pollution < toBeat * (1 - Probe.Noise))
        let found = Solve(target, centre, reach, budget)
        where found is not null
        let rates = probe.Round(found.Value.Rates)
        where !probe.HasTried(rates)
        orderby target.Pollution + found.Value.Regret / probe.Margin
        select rates;

    /// <param name="reach">How far each rate may move from <paramref name="centre"/>, as a share of its span.</param>
    /// <returns>The rates, and the profit by which the plan still loses under them; null if the budget cannot be kept.</returns>
    public (double[] Rates, double Regret)? Solve(Reaction target, double[] centre, double reach, double budget)
    {
        using var solver = Solver.CreateSolver("GLOP");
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
            DesignProblem.Serves(rival) && rival.Pollution > target.Pollution * (1 + Probe.Noise / 2)))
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
        return solver.Solve() == Solver.ResultStatus.OPTIMAL ? ([.. rates.Select(rate => rate.SolutionValue())], regret.SolutionValue()) : null;
    }
}
