using CwPipeline.Domain.Checking;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;
using Google.OrTools.LinearSolver;
using static CwPipeline.Domain.Scenarios.SiteKind;
using MathSolver = Google.OrTools.LinearSolver.Solver;

namespace CwPipeline.Tests.Support;

internal sealed record ExactAnswer(double Profit, double Pollution, double Subsidy);

/// <summary>
/// The whole model for a general solver, written from the scenario with every arc in it.
/// It shares nothing with the network builder or the fast solver, so it cross-checks both.
/// </summary>
internal sealed class ReferenceModel : IDisposable
{
    private readonly MathSolver solver = MathSolver.CreateSolver("SCIP");
    private readonly Dictionary<object, Constraint> rows = [];
    private readonly List<(Variable Trucks, Fleet Fleet, Site To, string Material, double Km, double Margin, double Pollution)> arcs = [];
    private readonly Scenario scenario;
    private readonly ScenarioFacts facts;

    public ReferenceModel(Scenario scenario)
    {
        (this.scenario, facts) = (scenario, new ScenarioFacts(scenario, scenario.Roads));
        foreach (var row in scenario.Demand)
        {
            Row((row.Site, row.Material), row.Tonnes - 1e-6, facts.MaxTonnes(row) + 1e-6);
        }

        foreach (var fleet in scenario.Fleets)
        {
            foreach (var road in scenario.Roads.Roads)
            {
                AddLeg(fleet, road);
            }

            AddWaiting(fleet);
        }

        // Whole counts of trucks and loads are implied, but branching on them proves an optimum far sooner than on arcs.
        foreach (var same in arcs.Where(arc => arc.Material is not null || arc.To.Kind == Depot)
            .GroupBy(arc => (arc.Fleet, arc.To.Id, arc.Material, arc.Km)))
        {
            var (count, sum) = (solver.MakeIntVar(0, 1000, ""), solver.MakeConstraint(0, 0));
            sum.SetCoefficient(count, -1);
            same.ToList().ForEach(arc => sum.SetCoefficient(arc.Trucks, 1));
        }

        solver.SetSolverSpecificParametersAsString("presolving/donotmultaggr = TRUE\nseparating/maxroundsroot = 5\nseparating/maxrounds = 0");
        solver.SetTimeLimit(20_000);
    }

    /// <summary>The optimum, or null if no plan meets the demand.</summary>
    public ExactAnswer Answer(Scheme scheme, Goal goal)
    {
        var settings = scenario.Settings;
        var priced = arcs.ConvertAll(arc =>
        {
            var treated = arc.Material is not null && arc.To.Kind == Facility ? arc.Fleet.Payload : 0;
            var market = arc.Material is null ? 0 : settings.MarketFeeOf(arc.Material);
            var fee = scheme.Fees.FirstOrDefault(fee => (fee.Facility, fee.Fleet, fee.Material) == (arc.To.Id, arc.Fleet.Id, arc.Material));
            var bonus = arc.Material is null ? 0 : arc.Km * (scheme.Bonuses.FirstOrDefault(bonus => bonus.Fleet == arc.Fleet.Id)?.PerLoadedKm ?? 0);
            var subsidy = treated * (market - (fee?.PerTonne ?? market)) + bonus;
            return (arc.Trucks, Profit: arc.Margin - treated * market + subsidy, arc.Pollution, Subsidy: subsidy);
        });
        priced.ForEach(arc => solver.Objective().SetCoefficient(arc.Trucks, goal.ProfitWeight * arc.Profit - goal.PollutionPrice * arc.Pollution));
        solver.Objective().SetMaximization();

        using var exactly = new MPSolverParameters();
        exactly.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        var status = solver.Solve(exactly);
        if (status == MathSolver.ResultStatus.INFEASIBLE)
        {
            return null;
        }

        Assert.Equal(MathSolver.ResultStatus.OPTIMAL, status);
        var used = priced.ConvertAll(arc => (Count: Math.Round(arc.Trucks.SolutionValue()), Arc: arc));
        return new ExactAnswer(
            used.Sum(use => use.Count * use.Arc.Profit), used.Sum(use => use.Count * use.Arc.Pollution),
            used.Sum(use => use.Count * use.Arc.Subsidy));
    }

    public void Dispose() => solver.Dispose();

    private void AddLeg(Fleet fleet, Road road)
    {
        var (from, to, settings) = (facts.Sites[road.From], facts.Sites[road.To], scenario.Settings);
        string[] cargoes = (from.Kind, to.Kind) switch
        {
            (Production, Backfill or Facility) or (Facility, Backfill) =>
                [.. scenario.Materials().Where(material => facts.Handles(from, material) && facts.Handles(to, material))],
            (Facility, Production) or (Backfill, Production or Facility) => [null],
            (Depot, Production or Facility) when from.Id == fleet.Depot => [null],
            (Backfill or Facility, Depot) when to.Id == fleet.Depot => [null],
            _ => [],
        };
        var (driving, isFree) = (facts.Travel.WithoutTraffic(road).Intervals, facts.PaperRules && (from.Kind == Depot || to.Kind == Depot));
        var last = settings.Horizon() - (to.Kind != Depot ? driving + 1 : facts.PaperRules ? 0 : driving);
        foreach (var material in cargoes)
        {
            var tonnes = material is null ? 0 : fleet.Payload;
            var margin = tonnes * settings.HaulPricePerTonne - (from.Kind == Depot ? fleet.FixedCost : 0)
                - (isFree ? 0 : fleet.DrivingCostPerHour * driving * settings.IntervalMinutes / 60);
            var pollution = (to.Kind == Facility ? tonnes * to.PollutionPerTonne : 0)
                + (isFree || fleet.Power == Power.Electric
                    ? 0
                    : settings.Emissions.DieselLitres(road.Km, fleet.EmptyWeight + tonnes, facts.Travel.WithoutTraffic(road).SpeedKmh));
            for (var depart = 0; depart <= last; depart++)
            {
                arcs.Add((AddArc(fleet, from, to, material, depart, depart + driving), fleet, to, material, road.Km, margin, pollution));
            }
        }
    }

    private Variable AddArc(Fleet fleet, Site from, Site to, string material, int depart, int arrive)
    {
        var trucks = solver.MakeIntVar(0, fleet.Trucks, "");
        (from.Kind == Depot ? Row(fleet.Id, 0, fleet.Trucks) : Balance(fleet, from, depart)).SetCoefficient(trucks, 1);
        if (to.Kind != Depot)
        {
            var isOpen = facts.IsOpen(to, scenario.ShiftStart().AddMinutes(arrive * scenario.Settings.IntervalMinutes));
            Balance(fleet, to, arrive + 1).SetCoefficient(trucks, -1);
            Row((to.Id, arrive), 0, isOpen ? to.TrucksPerInterval : 0).SetCoefficient(trucks, 1);
        }

        if (material is not null)
        {
            (from.Kind == Facility ? Row(("stock", material, ""), 0, facts.StockAllowance(material) + 1e-6) : rows[(from.Id, material)])
                .SetCoefficient(trucks, fleet.Payload);
            (to.Kind == Facility ? Row(("intake", to.Id, ""), 0, to.DailyLimit ?? 1e9) : rows[(to.Id, material)])
                .SetCoefficient(trucks, fleet.Payload);
        }

        return trucks;
    }

    private void AddWaiting(Fleet fleet)
    {
        foreach (var site in scenario.Sites.Where(site => site.Kind != Depot && !facts.PaperRules))
        {
            for (var time = 0; time < scenario.Settings.Horizon(); time++)
            {
                var waiting = solver.MakeNumVar(0, fleet.Trucks, "");
                Balance(fleet, site, time).SetCoefficient(waiting, 1);
                Balance(fleet, site, time + 1).SetCoefficient(waiting, -1);
            }
        }
    }

    private Constraint Balance(Fleet fleet, Site site, int time) => Row((fleet.Id, site.Id, time), 0, 0);

    private Constraint Row(object key, double least, double most) =>
        rows.TryGetValue(key, out var row) ? row : rows[key] = solver.MakeConstraint(least, most);
}
