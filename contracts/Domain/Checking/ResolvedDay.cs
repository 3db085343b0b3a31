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
               select new Drive(
                   order, facts.Fleets[order.Fleet], facts.Sites[order.From], facts.Sites[order.To], facts.RoadBetween(order.From, order.To)),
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

    public IEnumerable<Drive> Loads => Drives.Where(drive => drive.IsLoaded);

    /// <summary>The drives that end at a site other than a depot, and so occupy a loading bay.</summary>
    public IEnumerable<Drive> Visits => Drives.Where(drive => drive.To.Kind != SiteKind.Depot);

    /// <summary>Each pair of consecutive drives of one truck.</summary>
    public IEnumerable<(Drive Before, Drive After)> Connections => Tours.SelectMany(tour => tour.Zip(tour.Skip(1)));
}

/// <summary>An order with its fleet, sites and road looked up.</summary>
internal sealed record Drive(Order Order, Fleet Fleet, Site From, Site To, Road? Road)
{
    /// <summary>Decided by the kinds of site at the two ends, and not by what the order claims to carry.</summary>
    public bool IsLoaded => (From.Kind, To.Kind)
        is (SiteKind.Production, SiteKind.Backfill or SiteKind.Facility) or (SiteKind.Facility, SiteKind.Backfill);

    public double Tonnes => IsLoaded ? Fleet.Payload : 0;

    public string Material => Order.Material ?? "";

    public override string ToString() => $"{Order.Truck} leg {Order.Leg}";
}
