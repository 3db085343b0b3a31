using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Domain.Checking;

/// <summary>A plan laid out for the rules to read.</summary>
internal sealed class Evidence
{
    public Evidence(Rulebook book, Plan plan, Scheme scheme)
    {
        (Book, Plan, Scheme) = (book, plan, scheme);
        Drives =
        [
            .. from order in plan.Orders
               where book.Fleets.ContainsKey(order.Fleet) && book.Sites.ContainsKey(order.From) && book.Sites.ContainsKey(order.To)
               select new Drive(
                   order, book.Fleets[order.Fleet], book.Sites[order.From], book.Sites[order.To], book.RoadBetween(order.From, order.To)),
        ];
        Tours = [.. Drives.GroupBy(drive => drive.Order.Truck).Select(tour => tour.OrderBy(drive => drive.Order.Leg).ToList())];
    }

    public Rulebook Book { get; }

    public Plan Plan { get; }

    public Scheme Scheme { get; }

    /// <summary>The orders whose names are all known.</summary>
    public IReadOnlyList<Drive> Drives { get; }

    /// <summary>Each truck's drives, in order.</summary>
    public IReadOnlyList<List<Drive>> Tours { get; }

    public IEnumerable<Drive> Loads => Drives.Where(drive => drive.IsLoaded);

    /// <summary>The drives that take a bay when they arrive.</summary>
    public IEnumerable<Drive> Visits => Drives.Where(drive => drive.To.Kind != SiteKind.Depot);

    /// <summary>Each drive but a truck's first, with the one before it.</summary>
    public IEnumerable<(Drive Before, Drive After)> Connections => Tours.SelectMany(tour => tour.Zip(tour.Skip(1)));
}

/// <summary>An order with its names looked up.</summary>
internal sealed record Drive(Order Order, Fleet Fleet, Site From, Site To, Road? Road)
{
    /// <summary>The kinds of site at its ends decide this, whatever the order claims to carry.</summary>
    public bool IsLoaded => (From.Kind, To.Kind)
        is (SiteKind.Production, SiteKind.Backfill or SiteKind.Facility) or (SiteKind.Facility, SiteKind.Backfill);

    public double Tonnes => IsLoaded ? Fleet.Payload : 0;

    public string Material => Order.Material ?? "";

    public override string ToString() => $"{Order.Truck} leg {Order.Leg}";
}
