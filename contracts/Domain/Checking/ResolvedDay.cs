using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Domain.Checking;

/// <summary>
/// The input of every rule: a scenario, a scheme, and a plan whose site and fleet ids are resolved and whose orders are grouped by truck.
/// </summary>
internal sealed class ResolvedDay
{
    public ResolvedDay(ScenarioFacts facts, Plan plan, Scheme scheme)
    {
        (Facts, Plan, Scheme) = (facts, plan, scheme);
        Drives =
        [
            .. from order in plan.Orders
               where facts.Fleets.ContainsKey(order.Fleet) && facts.Sites.ContainsKey(order.From) && facts.Sites.ContainsKey(order.To)
               let gates = facts.History.GatesOf(order)
               let road = gates.Length == 0 ? facts.RoadBetween(order.From, order.To) : DiversionRule.WholeRoad(facts, order.From, gates, order.To)
               let travel = road is null ? default : facts.Travel.At(road.Value, (long)Math.Floor(facts.MinuteAt(order.Depart)))
               select new Drive(order, facts.Fleets[order.Fleet], facts.Sites[order.From], facts.Sites[order.To], road, travel)
               {
                   HasBegun = facts.History.Begun.Contains(order),
                   IsRedirected = facts.History.IsRedirected(order),
                   Gates = gates,
               },
        ];
        Tours = [.. Drives.GroupBy(drive => drive.Order.Truck).Select(tour => tour.OrderBy(drive => drive.Order.Leg).ToList())];
    }

    public ScenarioFacts Facts { get; }

    public Plan Plan { get; }

    public Scheme Scheme { get; }

    /// <summary>The plan's orders, except those that name an unknown fleet or site.</summary>
    public IReadOnlyList<Drive> Drives { get; }

    /// <summary>Each truck's drives, in order.</summary>
    public IReadOnlyList<List<Drive>> Tours { get; }

    /// <summary>The drives whose end the plan decides: all but those that had begun at a replan.</summary>
    public IEnumerable<Drive> Ahead => Drives.Where(drive => !drive.HasBegun);

    /// <summary>The drives whose departure it decides too.</summary>
    public IEnumerable<Drive> ToLeave => Drives.Where(drive => !drive.HasLeft);

    public IEnumerable<Drive> Loads => Drives.Where(drive => drive.IsLoaded);

    /// <summary>The drives that end at a site other than a depot, and so occupy a loading bay.</summary>
    public IEnumerable<Drive> Visits => Drives.Where(drive => drive.To.Kind != SiteKind.Depot);

    /// <summary>Each pair of consecutive drives of one truck.</summary>
    public IEnumerable<(Drive Before, Drive After)> Connections => Tours.SelectMany(tour => tour.Zip(tour.Skip(1)));

    private Dictionary<Drive, Drive> Earlier => field ??= Links(Connections.Select(step => (step.After, step.Before)));

    private Dictionary<Drive, Drive> Later => field ??= Links(Connections);

    /// <summary>The same truck's drive before this one, if any.</summary>
    public Drive? Previous(Drive drive) => Earlier.GetValueOrDefault(drive);

    /// <summary>The same truck's drive after this one, if any.</summary>
    public Drive? Next(Drive drive) => Later.GetValueOrDefault(drive);

    // By reference, since a wrong plan may list one order twice.
    private static Dictionary<Drive, Drive> Links(IEnumerable<(Drive, Drive)> pairs) =>
        pairs.ToDictionary<Drive, Drive>(ReferenceEqualityComparer.Instance);
}

/// <summary>An order with its fleet, sites and road looked up.</summary>
/// <param name="Travel">What the road takes at the order's departure, whatever arrival the order claims.</param>
internal sealed record Drive(Order Order, Fleet Fleet, Site From, Site To, Road? Road, Travel Travel)
{
    /// <summary>Whether it is a leg of the earlier orders that had begun at a replan, and stays as it is.</summary>
    public bool HasBegun { get; init; }

    /// <summary>Whether it is a load under way that the replan takes to another end.</summary>
    public bool IsRedirected { get; init; }

    public bool HasLeft => HasBegun || IsRedirected;

    /// <summary>The sites that turned it away, at this replan or an earlier one. Its road passes them.</summary>
    public string[] Gates { get; init; } = [];

    /// <summary>Decided by the kinds of site at the two ends, and not by what the order claims to carry.</summary>
    public bool IsLoaded => LegRules.IsLoadedLeg(From.Kind, To.Kind);

    public double Tonnes => IsLoaded ? Fleet.Payload : 0;

    public string Material => Order.Material ?? "";

    public override string ToString() => $"{Order.Truck} leg {Order.Leg}";
}
