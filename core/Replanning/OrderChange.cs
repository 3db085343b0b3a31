using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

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
    /// <summary>Whether the truck is on the road with a load that its site turns away.</summary>
    public bool IsDiverted { get; init; }

    /// <summary>
    /// What a replan changes. Diverted trucks come first, since they are driving the wrong way, and no driver is called for the past.
    /// </summary>
    public static List<OrderChange> Of(Replan replan, Plan after)
    {
        var loads = replan.Earlier.Orders.Where(order => order.Tonnes > 0).Select(order => (order.Truck, order.Leg)).ToHashSet();
        var diverted = replan.CurrentProgress()
            .Values.Where(entry => entry.TurnedAwayFrom is not null && loads.Contains((entry.Truck, entry.LastLeg)))
            .Select(entry => entry.Truck).ToHashSet();
        return
        [
            .. Between(replan.Earlier, after).Select(change => change with
            {
                FromTime = change.FromTime < replan.At ? replan.At : change.FromTime,
                IsDiverted = diverted.Contains(change.Truck),
            }).OrderBy(change => !change.IsDiverted),
        ];
    }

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
