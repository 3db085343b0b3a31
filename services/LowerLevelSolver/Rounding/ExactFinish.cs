using CwPipeline.Domain.Networks;
using CwPipeline.LowerLevelSolver.Model;
using Google.OrTools.LinearSolver;

namespace CwPipeline.LowerLevelSolver.Rounding;

/// <summary>
/// On a small day the best plan, or the only ways to meet the demand, can lie far from the relaxation.
/// SCIP then gets the whole model, with a limit on nodes and not on seconds, so that the result repeats.
/// </summary>
internal sealed class ExactFinish(CarrierModel model)
{
    // In arcs. Beyond these sizes SCIP takes seconds.
    private const int SmallEnoughToImprove = 600;
    private const int SmallEnoughToRescue = 8_000;

    private readonly long arcCount = model.Network.Legs.Sum(leg => leg.LastDeparture - leg.FirstDeparture + 1L);

    public bool IsWorthTrying(Remainder plan, double bound, Deadline deadline) => plan.UnservedKg > 0
        ? arcCount <= SmallEnoughToRescue
        : arcCount <= SmallEnoughToImprove && bound - plan.Value > 1e-3 * Math.Abs(bound) && !deadline.HasPassed;

    /// <summary>A plan that meets all demand, if SCIP finds one.</summary>
    public Remainder? Solve(CancellationToken cancellation)
    {
        using var solver = Solver.CreateSolver("SCIP");
        var arcs = Formulate(solver);
        solver.SetSolverSpecificParametersAsString($"""
            limits/totalnodes = 300
            limits/solutions = {(arcCount <= SmallEnoughToImprove ? -1 : 3)}
            separating/maxroundsroot = 5
            separating/maxrounds = 0
            misc/catchctrlc = FALSE
            """);
        using var interrupt = cancellation.Register(() => solver.InterruptSolve());
        if (solver.Solve() is not (Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE))
        {
            return null;
        }

        List<Arc> drives = [.. arcs.SelectMany(arc => Enumerable.Repeat(arc.Arc, (int)Math.Round(arc.Trucks.SolutionValue())))
            .OrderBy(arc => arc.Departure)];
        var tours = drives.Where(arc => model.Links[arc.Leg].LeavesDepot).ToList().ConvertAll(first => Follow(first, drives));
        return new Remainder(model, tours.Where(tour => tour.Arcs.Any(arc => model.Links[arc.Leg].IsLoaded)));
    }

    private List<(Arc Arc, Variable Trucks)> Formulate(Solver solver)
    {
        var (day, rows, arcs) = (new Remainder(model, []), new Dictionary<(char, int, int), Constraint>(), new List<(Arc, Variable)>());
        var quotas = Array.ConvertAll(model.Quotas, quota => solver.MakeConstraint(quota.Least, quota.Most));
        foreach (var (leg, link) in model.Links.Index())
        {
            for (var time = model.Network.Legs[leg].FirstDeparture; time <= link.LastDeparture; time++)
            {
                var (trucks, freeAt) = (solver.MakeIntVar(0, day.Trucks[link.Fleet], ""), time + link.Lead);
                arcs.Add((new Arc(leg, time), trucks));
                solver.Objective().SetCoefficient(trucks, model.Values[leg] / model.Scale);
                (link.LeavesDepot ? Row(('f', link.Fleet, 0), day.Trucks[link.Fleet]) : Balance(link.From, time)).SetCoefficient(trucks, 1);
                if (!link.GoesHome)
                {
                    Balance(link.To, freeAt).SetCoefficient(trucks, -1);
                    Row(('b', link.ToSite, freeAt), day.Bays(link.ToSite, freeAt)).SetCoefficient(trucks, 1);
                }

                foreach (var quota in new[] { link.FirstQuota, link.SecondQuota }.Where(quota => quota != Network.None))
                {
                    quotas[quota].SetCoefficient(trucks, link.PayloadKg);
                }
            }
        }

        foreach (var node in model.Links.Where(link => model.Network.AllowsWaiting && !link.LeavesDepot).Select(link => link.From).Distinct())
        {
            for (var time = 0; time < model.Horizon; time++)
            {
                var waiting = solver.MakeNumVar(0, double.PositiveInfinity, "");
                Balance(node, time).SetCoefficient(waiting, 1);
                Balance(node, time + 1).SetCoefficient(waiting, -1);
            }
        }

        solver.Objective().SetMaximization();
        return arcs;

        Constraint Balance(int node, int time) => Row(('n', node, time), 0);

        Constraint Row((char, int, int) key, int most) => rows.TryGetValue(key, out var row) ? row : rows[key] = solver.MakeConstraint(0, most);
    }

    /// <summary>Takes the earliest drive left from each place that the truck reaches, which leaves the later ones to later trucks.</summary>
    private Tour Follow(Arc first, List<Arc> drives)
    {
        List<Arc> arcs = [first];
        for (var link = model.Links[first.Leg]; !link.GoesHome; link = model.Links[arcs[^1].Leg])
        {
            var (node, freeAt) = (link.To, arcs[^1].Departure + link.Lead);
            arcs.Add(drives.First(arc => model.Links[arc.Leg].From == node && arc.Departure >= freeAt));
            drives.Remove(arcs[^1]);
        }

        return new Tour(model.Links[first.Leg].Fleet, [.. arcs]);
    }
}
