using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using Google.OrTools.LinearSolver;
using MathSolver = Google.OrTools.LinearSolver.Solver;

namespace CwPipeline.Core.FeeDesign.Search;

/// <summary>
/// One step of a proximal bundle method on the government's cost, subsidy + price × pollution. Let V(r) be the carrier's best profit under
/// the rates r, and u* the usage of the plan that it would choose if it paid that price itself. If V is quadratic, the cost is a constant
/// plus 2 V(r) − r · u*, which is convex. This linear program minimises it, with the cuts seen so far in place of V.
/// </summary>
internal sealed class ProximalStepLp(DesignProblem problem, SchemeEvaluator evaluator)
{
    private const int BlendingPasses = 5;

    /// <summary>The ways in which levers move together, such as all the fees at one facility, down to single levers.</summary>
    private static readonly RateDimension[][] Groupings =
    [
        [], [RateDimension.Facility], [RateDimension.Material], [RateDimension.Power], [RateDimension.Carrier],
        [RateDimension.Facility, RateDimension.Material], Enum.GetValues<RateDimension>(),
    ];

    /// <summary>The proximal term is quadratic, in straight pieces that end at these shares of a lever's range.</summary>
    private static readonly double[] Breakpoints = [0, 0.01, 0.02, 0.04, 0.08, 0.16, 0.32, 0.64, 1];

    private readonly LeverSet levers = problem.Levers;
    private readonly List<int[]> groups = [.. Groupings.SelectMany(problem.Levers.Groups).DistinctBy(group => string.Join(' ', group))];

    /// <param name="target">The usage u*.</param>
    /// <param name="stiffness">The weight of the proximal term. At 1, a group's usage is taken to double over its range.</param>
    /// <returns>Null if no rates keep the carriers' floors.</returns>
    public double[]? Solve(Trial from, double[] target, double stiffness)
    {
        using var solver = MathSolver.CreateSolver("GLOP");
        var rates = levers.All.Select(lever => solver.MakeNumVar(lever.MinRate, lever.MaxRate, "")).ToList();
        for (var at = 0; at < rates.Count; at++)
        {
            solver.Objective().SetCoefficient(rates[at], -target[at]);
        }

        var cuts = AddProfitModel(solver, rates);
        AddProximalTerm(solver, rates, from, stiffness);
        solver.Objective().SetMinimization();
        var floors = (problem.Floors?.For(from.Response) ?? []).Select(floor => (Least: floor, Row: solver.MakeConstraint())).ToList();

        // A carrier's profit depends on the plan that the step leads to. The cuts' duals predict it as a blend of the known plans,
        // so the floors are set again from each solution.
        var blend = cuts.ConvertAll(cut => cut.Response == from.Response ? 1.0 / problem.Days.Count : 0);
        double[]? found = null;
        for (var pass = 0; pass < (floors.Count == 0 ? 1 : BlendingPasses); pass++)
        {
            foreach (var (carrier, (least, row)) in floors.Index())
            {
                var plans = cuts.Zip(blend, (cut, share) => (Own: cut.Response.CarriersByDay[carrier][cut.Day], Share: share)).ToList();
                row.SetLb(least - plans.Sum(plan => plan.Share * plan.Own.ProfitAtMarket));
                SetCoefficients(row, rates, rates.Select((_, at) => plans.Sum(plan => plan.Share * plan.Own.Usage[at])));
            }

            if (solver.Solve() != MathSolver.ResultStatus.OPTIMAL)
            {
                break;
            }

            found = [.. rates.Select(rate => rate.SolutionValue())];
            blend = [.. blend.Zip(cuts, (before, cut) => double.Lerp(before, cut.Row.DualValue() / 2, 1 / (pass + 1.5)))];
        }

        return found;
    }

    private static void SetCoefficients(Constraint row, List<Variable> rates, IEnumerable<double> coefficients)
    {
        foreach (var (rate, coefficient) in rates.Zip(coefficients))
        {
            row.SetCoefficient(rate, coefficient);
        }
    }

    /// <summary>Each day has its own cuts, which is a much closer model than cuts on the mean day.</summary>
    private List<Cut> AddProfitModel(MathSolver solver, List<Variable> rates)
    {
        List<Cut> cuts = [];
        foreach (var (day, baseline) in problem.Baseline.Days.Index())
        {
            var extraProfit = solver.MakeNumVar(double.NegativeInfinity, double.PositiveInfinity, "");
            solver.Objective().SetCoefficient(extraProfit, 2.0 / problem.Days.Count);
            foreach (var response in evaluator.Responses.Where(DesignProblem.MeetsDemand))
            {
                var row = solver.MakeConstraint(response.Days[day].ProfitAtMarket - baseline.ProfitAtMarket, double.PositiveInfinity);
                row.SetCoefficient(extraProfit, 1);
                SetCoefficients(row, rates, response.Days[day].Usage.Select(amount => -amount));
                cuts.Add(new Cut(row, response, day));
            }
        }

        return cuts;
    }

    /// <summary>The step is a sum of moves of groups, and moving a group costs less than moving its levers one by one.</summary>
    private void AddProximalTerm(MathSolver solver, List<Variable> rates, Trial from, double stiffness)
    {
        var steps = rates.Select((rate, at) =>
        {
            var row = solver.MakeConstraint(from.Rates[at], from.Rates[at]);
            row.SetCoefficient(rate, 1);
            return row;
        }).ToList();
        var totals = levers.All.Zip(from.Response.Usage).ToLookup(lever => lever.First.Kind, lever => lever.Second);
        foreach (var group in groups)
        {
            var (kind, span) = (levers.All[group[0]].Kind, group.Max(at => levers.All[at].Span));
            var (usage, total) = (group.Sum(at => from.Response.Usage[at]), totals[kind].Sum() + 1);

            // Tonnes move between fees and their sum stays, so a group that holds nearly all of them has little effect.
            var movable = 0.1 * total + usage * (kind == RateKind.Fee ? 1 - usage / total : 1);
            foreach (var (start, end) in Breakpoints.Zip(Breakpoints.Skip(1)))
            {
                foreach (var sign in (int[])[1, -1])
                {
                    var move = solver.MakeNumVar(0, (end - start) * span, "");
                    solver.Objective().SetCoefficient(move, stiffness * movable * (start + end) / 2);
                    Array.ForEach(group, at => steps[at].SetCoefficient(move, -sign));
                }
            }
        }
    }

    private sealed record Cut(Constraint Row, CarrierResponse Response, int Day);
}
