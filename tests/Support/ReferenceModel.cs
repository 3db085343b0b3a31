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
/// The whole model for a general solver, written from the scenario with every arc that a truck can reach. It shares nothing with the
/// network builder or the fast solver, so it cross-checks both. It works out the rules of the road without the checker too.
/// </summary>
/// <remarks>
/// A flow is a fleet, or one truck if it has a battery, whose charge then has a variable for each interval. A node is a site, the
/// interval in which a truck is ready there, and the set of breaks that it has had.
/// </remarks>
internal sealed class ReferenceModel : IDisposable
{
    private readonly MathSolver solver = MathSolver.CreateSolver("SCIP");
    private readonly Dictionary<object, Constraint> rows = [];
    private readonly List<(Variable Trucks, Fleet Fleet, Site To, string Material, double Km, bool IsFree, double Margin, double Pollution)> arcs =
        [];
    private readonly Scenario scenario;
    private readonly ScenarioFacts facts;
    private readonly HashSet<Node> reached = [];
    private readonly int[] clock;
    private readonly int step;
    private readonly int horizon;

    /// <param name="mayFallShort">Whether a plan may leave any demand unserved.</param>
    public ReferenceModel(Scenario scenario, bool mayFallShort = false)
    {
        (this.scenario, facts) = (scenario.WithTrucksInService(), new ScenarioFacts(scenario, scenario.Roads));
        (step, horizon) = (scenario.Settings.IntervalMinutes, scenario.Settings.Horizon());
        clock = [.. Enumerable.Range(0, 2880).Select(minute => (int)facts.Local(scenario.ShiftStart().AddMinutes(minute)).TimeOfDay.TotalMinutes)];
        foreach (var row in scenario.Demand)
        {
            Row((row.Site, row.Material), mayFallShort ? 0 : row.Tonnes - 1e-6, facts.MaxTonnes(row) + 1e-6);
        }

        foreach (var fleet in this.scenario.Fleets)
        {
            foreach (var truck in Enumerable.Range(0, fleet.BatteryKwh is null ? 1 : fleet.Trucks))
            {
                AddFlow(new Flow(fleet, truck));
            }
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
            var market = arc.Material is null ? 0 : settings.MarketFees.GetValueOrDefault(arc.Material, arc.To.MarketFee ?? settings.MarketFee);
            var fee = scheme.Fees.FirstOrDefault(fee => (fee.Facility, fee.Fleet, fee.Material) == (arc.To.Id, arc.Fleet.Id, arc.Material));
            var bonus = arc.Material is null ? 0 : arc.Km * (scheme.Bonuses.FirstOrDefault(bonus => bonus.Fleet == arc.Fleet.Id)?.PerLoadedKm ?? 0);
            var charge = arc.IsFree ? 0 : arc.Km * (scheme.Charges.FirstOrDefault(charge => charge.Fleet == arc.Fleet.Id)?.PerKm ?? 0);
            var subsidy = treated * (market - (fee?.PerTonne ?? market)) + bonus - charge;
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

    private void AddFlow(Flow flow)
    {
        var (fleet, depot) = (flow.Fleet, facts.Sites[flow.Fleet.Depot]);
        if (fleet.BatteryKwh is { } full)
        {
            AddBattery(flow, full);
        }

        for (var time = 0; time <= horizon; time++)
        {
            AddDepartures(new Node(flow, depot.Id, time, BreaksIn(-2880, time)));
            foreach (var node in reached.Where(node => node.Flow == flow && node.Time == time).ToList())
            {
                AddDepartures(node);
                if (!facts.PaperRules && time < horizon && CanFinish(node.Breaks, time + 1))
                {
                    var waiting = solver.MakeNumVar(0, flow.Size, "");
                    Balance(node).SetCoefficient(waiting, 1);
                    Balance(node with { Time = time + 1 }).SetCoefficient(waiting, -1);
                }
            }
        }
    }

    /// <summary>A leg's use is taken off as it leaves, and a charger's gift is added on arrival. What does not fit is lost.</summary>
    private void AddBattery(Flow flow, double full)
    {
        var usable = (1 - scenario.Settings.BatteryReserve) * full + 1e-6;
        var charge = solver.MakeNumVarArray(horizon + 2, 0, usable);
        for (var time = 0; time <= horizon; time++)
        {
            Charge(flow, time).SetCoefficient(charge[time + 1], 1);
            Charge(flow, time).SetCoefficient(charge[time], -1);
        }

        // Only a truck that goes out has any charge. That is implied, and tightens the relaxation.
        var goesOut = solver.MakeBoolVar("");
        Row(flow, 0, 0).SetCoefficient(goesOut, -1);
        Charge(flow, -1).SetCoefficient(charge[0], 1);
        Charge(flow, -1).SetCoefficient(goesOut, -usable);
    }

    private void AddDepartures(Node node)
    {
        var (fleet, from, settings) = (node.Flow.Fleet, facts.Sites[node.Site], scenario.Settings);
        foreach (var road in scenario.Roads.Roads.Where(road => road.From == from.Id))
        {
            var (to, minutes) = (facts.Sites[road.To], DrivingMinutes(road, node.Time));
            var arrive = node.Time + Intervals(minutes);
            var isFree = facts.PaperRules && (from.Kind == Depot || to.Kind == Depot);
            foreach (var material in IsBanned(fleet, from, to, node.Time, arrive) ? [] : Cargoes(fleet, from, to))
            {
                var (tonnes, kwh) = material is null ? (0, road.Km * fleet.KwhPerKmEmpty) : (fleet.Payload, road.Km * fleet.KwhPerKmLoaded);
                var speed = road.Km > 0 && minutes > 0 ? road.Km / minutes * 60 : settings.SpeedKmh;
                var litres = fleet.Power == Power.Diesel ? settings.Emissions.DieselLitres(road.Km, fleet.EmptyWeight + tonnes, speed) : 0;
                var margin = tonnes * settings.HaulPricePerTonne - (from.Kind == Depot ? fleet.FixedCost : 0)
                    - (isFree ? 0 : fleet.DrivingCostPerHour * (arrive - node.Time) * step / 60 + fleet.CostPerKm * road.Km);
                var pollution = (to.Kind == Facility ? tonnes * to.PollutionPerTonne : 0) + (isFree ? 0 : litres + kwh * settings.PollutionPerKwh);
                foreach (var next in Stays(node, to, arrive))
                {
                    arcs.Add((AddArc(node, next, material, arrive, kwh), fleet, to, material, road.Km, isFree, margin, pollution));
                }
            }
        }
    }

    /// <summary>What the fleet may carry between the sites. Null stands for an empty leg.</summary>
    private string[] Cargoes(Fleet fleet, Site from, Site to) => (from.Kind, to.Kind) switch
    {
        (Production, Backfill or Facility) or (Facility, Backfill) when from.Carrier is null || from.Carrier == fleet.Carrier =>
        [
            .. scenario.Materials().Where(material =>
                facts.Handles(from, material) && facts.Handles(to, material) && (fleet.Carries.Count == 0 || fleet.Carries.Contains(material))),
        ],
        (Facility, Production) or (Backfill or Depot or Charger, Production or Facility) => [null],
        (Backfill or Facility, Charger) when fleet.BatteryKwh is not null => [null],
        (Backfill or Facility or Charger, Depot) when to.Id == fleet.Depot => [null],
        _ => [],
    };

    /// <summary>Where an arrival can leave the truck: at home, or ready again after the shortest stay for each set of breaks.</summary>
    private IEnumerable<Node> Stays(Node origin, Site to, int arrive) => to.Kind == Depot
        ? (facts.PaperRules || arrive <= horizon) && CanFinish(origin.Breaks, arrive) ? [origin with { Site = to.Id }] : []
        : Enumerable.Range(arrive + Service(to), Math.Max(0, horizon + 1 - arrive - Service(to)))
            .Select(ready => new Node(origin.Flow, to.Id, ready,
                origin.Breaks | BreaksIn(to.Kind == Charger ? arrive : arrive + Service(to), ready)))
            .DistinctBy(node => node.Breaks).Where(node => CanFinish(node.Breaks, node.Time));

    private Variable AddArc(Node node, Node next, string material, int arrive, double kwh)
    {
        var (flow, from, to) = (node.Flow, facts.Sites[node.Site], facts.Sites[next.Site]);
        var trucks = solver.MakeIntVar(0, flow.Size, "");
        (from.Kind == Depot ? Row(flow, 0, flow.Size) : Balance(node)).SetCoefficient(trucks, 1);
        if (to.Kind != Depot)
        {
            Balance(next).SetCoefficient(trucks, -1);
            foreach (var time in Enumerable.Range(arrive, Service(to)))
            {
                var isOpen = facts.IsOpen(to, scenario.ShiftStart().AddMinutes(time * step));
                Row((to.Id, time), 0, isOpen ? to.TrucksPerInterval : 0).SetCoefficient(trucks, 1);
            }
        }

        if (material is not null)
        {
            (from.Kind == Facility ? Row(("stock", material, ""), 0, facts.StockAllowance(material) + 1e-6) : rows[(from.Id, material)])
                .SetCoefficient(trucks, flow.Fleet.Payload);
            (to.Kind == Facility ? Row(("intake", to.Id, ""), 0, to.DailyLimit ?? 1e9) : rows[(to.Id, material)])
                .SetCoefficient(trucks, flow.Fleet.Payload);
        }

        if (flow.Fleet.BatteryKwh is not null)
        {
            // A fleet's trucks are alike, so numbering them by how many legs they drive loses no plan.
            Row(("order", flow), 0, 1000).SetCoefficient(trucks, 1);
            if (flow.Truck > 0)
            {
                Row(("order", flow with { Truck = flow.Truck - 1 }), 0, 1000).SetCoefficient(trucks, -1);
            }

            Charge(flow, node.Time).SetCoefficient(trucks, kwh);
            if (to.Kind == Charger)
            {
                Charge(flow, arrive).SetCoefficient(trucks, -Math.Min(flow.Fleet.BatteryKwh.Value, to.ChargeKw * Service(to) * step / 60));
            }
        }

        return trucks;
    }

    private bool IsWithin(OpenWindow window, int minute) =>
        window.Opens < window.Closes ? clock[minute] >= window.Opens && clock[minute] < window.Closes
        : clock[minute] >= window.Opens || clock[minute] < window.Closes;

    private double DrivingMinutes(Road road, int depart)
    {
        var left = road.Minutes ?? road.Km / scenario.Settings.SpeedKmh * 60;
        for (var minute = depart * step; ; minute++)
        {
            var factor = scenario.Settings.Traffic.Where(period => IsWithin(period.Between, minute)).Max(period => (double?)period.Factor) ?? 1;
            if (left * factor <= 1)
            {
                return minute - depart * step + left * factor;
            }

            left -= 1 / factor;
        }
    }

    private bool IsBanned(Fleet fleet, Site from, Site to, int depart, int arrive) => scenario.Bans.Any(ban =>
        (ban.Date is null || ban.Date == scenario.Date) && (ban.Fleet is null || ban.Fleet == fleet.Id)
        && (ban.Power is null || ban.Power == fleet.Power) && (ban.Zone is null || from.Zones.Concat(to.Zones).Contains(ban.Zone))
        && Enumerable.Range(depart * step, (arrive - depart) * step)
            .Any(minute => ban.Hours.Count == 0 || ban.Hours.Any(window => IsWithin(window, minute))));

    /// <summary>The breaks that a rest between these intervals holds, one to a bit.</summary>
    private int BreaksIn(int from, int until) => scenario.Settings.Breaks.Select((rest, index) =>
    {
        var opens = Array.IndexOf(clock, rest.Between.Opens);
        var closes = opens + (rest.Between.Closes - rest.Between.Opens + 1440) % 1440;
        return Math.Max(from * step, opens) + rest.Minutes <= Math.Min(until * step, closes) ? 1 << index : 0;
    }).Sum();

    private bool CanFinish(int breaks, int time) => (breaks | BreaksIn(time, 5760)) == (1 << scenario.Settings.Breaks.Count) - 1;

    private int Intervals(double minutes) => Math.Max(1, (int)Math.Ceiling(minutes / step - 1e-9));

    private int Service(Site site) => Intervals(site.ServiceMinutes ?? 0);

    private Constraint Charge(Flow flow, int time) => Row((flow, time), double.NegativeInfinity, 0);

    private Constraint Balance(Node node)
    {
        reached.Add(node);
        return Row(node, 0, 0);
    }

    private Constraint Row(object key, double least, double most) =>
        rows.TryGetValue(key, out var row) ? row : rows[key] = solver.MakeConstraint(least, most);

    private sealed record Flow(Fleet Fleet, int Truck)
    {
        public int Size => Fleet.BatteryKwh is null ? Fleet.Trucks : 1;
    }

    private sealed record Node(Flow Flow, string Site, int Time, int Breaks);
}
