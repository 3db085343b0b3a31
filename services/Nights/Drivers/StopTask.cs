using CwPipeline.Domain.Plans;

namespace CwPipeline.Nights.Drivers;

/// <summary>One thing for a driver to mark as done. Every leg ends in one, or in two if the truck drops a load and takes another.</summary>
/// <param name="Leg">The leg at whose end it is done.</param>
/// <param name="Load">The loaded leg that it begins or ends, if any.</param>
internal sealed record StopTask(ReportKind Kind, int Leg, string Site, Order? Load)
{
    /// <summary>Its place in the truck's day. At one stop, the drop comes first.</summary>
    public (int Leg, bool IsAfterDrop) Rank() => (Leg, Kind != ReportKind.Drop);

    /// <summary>Whether it comes later in the day than another task. Every task comes after none.</summary>
    public bool IsAfter(StopTask? other) => other is null || Rank().CompareTo(other.Rank()) > 0;

    /// <param name="tour">One truck's orders, by leg.</param>
    public static IEnumerable<StopTask> Of(IReadOnlyList<Order> tour)
    {
        foreach (var (index, order) in tour.Index())
        {
            var next = tour.ElementAtOrDefault(index + 1);
            if (order.Tonnes > 0)
            {
                yield return new StopTask(ReportKind.Drop, order.Leg, order.To, order);
            }

            if (next is { Tonnes: > 0 })
            {
                yield return new StopTask(ReportKind.Load, order.Leg, order.To, next);
            }
            else if (order.Tonnes == 0)
            {
                yield return new StopTask(ReportKind.Stop, order.Leg, order.To, null);
            }
        }
    }

    /// <summary>Whether it is the same work, perhaps in another revision of the orders and at another time.</summary>
    public bool IsSameAs(StopTask? other) => (Kind, Leg, Site) == (other?.Kind, other?.Leg, other?.Site);
}
