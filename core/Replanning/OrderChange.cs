using CwPipeline.Domain.Plans;

namespace CwPipeline.Core.Replanning;

internal enum ChangeKind
{
    Changed,

    /// <summary>The truck had no orders before.</summary>
    Added,

    /// <summary>The truck has none now.</summary>
    Withdrawn,
}

/// <summary>How one truck's orders differ between two plans.</summary>
/// <param name="FromLeg">The first leg that differs.</param>
/// <param name="FromTime">The first departure that differs, in either plan: the driver must know by then.</param>
internal sealed record OrderChange(string Truck, string Fleet, ChangeKind Kind, int FromLeg, DateTimeOffset FromTime)
{
    /// <summary>The most urgent first.</summary>
    public static List<OrderChange> Between(Plan before, Plan after) =>
    [
        .. from differing in before.Orders.Except(after.Orders).Concat(after.Orders.Except(before.Orders)).GroupBy(order => order.Truck)
           join old in before.Orders on differing.Key equals old.Truck into earlier
           join current in after.Orders on differing.Key equals current.Truck into later
           let kind = !earlier.Any() ? ChangeKind.Added : !later.Any() ? ChangeKind.Withdrawn : ChangeKind.Changed
           let time = differing.Min(order => order.Depart)
           orderby time
           select new OrderChange(differing.Key, differing.Last().Fleet, kind, differing.Min(order => order.Leg), time),
    ];
}
