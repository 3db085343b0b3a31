using CwPipeline.Domain.Networks;
using CwPipeline.LowerLevelSolver.Model;
using Google.OrTools.LinearSolver;

namespace CwPipeline.LowerLevelSolver.Rounding;

/// <summary>
/// On a small, tight day the few ways to meet the demand can all lie far from the relaxation.
/// SCIP then gets the whole model, with a limit on nodes and not on seconds, so that the result repeats.
/// </summary>
internal sealed class ExactRescue(CarrierModel model)
{
    private const int MostArcs = 8_000;

    public bool IsSmallEnough => model.Network.Legs.Sum(leg => leg.LastDeparture - leg.FirstDeparture + 1L) <= MostArcs;

    /// <summary>A plan that meets all demand, if SCIP finds one.</summary>
    public Remainder? Solve(CancellationToken cancellation)
    {
        using var solver = Solver.CreateSolver("SCIP");
        var arcs = Formulate(solver);
        solver.SetSolverSpecificParametersAsString("limits/totalnodes = 500\nlimits/solutions = 3\nseparating/maxroundsroot = 5\nmisc/catchctrlc = FALSE");
        using var interrupt = cancellation.Register(() => solver.InterruptSolve());
        if (solver.Solve() is not (Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE))
        {
            return null;
        }

        List<Arc> drives = [.. arcs.SelectMany(arc => Enumerable.Repeat(arc.Arc, (int)Math.Round(arc.Trucks.SolutionValue()))).OrderBy(arc => arc.Departure)];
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
