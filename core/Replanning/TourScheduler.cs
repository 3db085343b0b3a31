using CwPipeline.Core.Disruptions;
using CwPipeline.Core.Networks;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Replanning;

/// <summary>A load, or a call at a charger, as the earlier orders had it.</summary>
/// <param name="Reached">When its truck was to get to the load.</param>
internal sealed record Errand(Order Order, DateTimeOffset Reached);

/// <summary>Times a given sequence of errands for one truck. Each leg leaves as soon as bays, bans and the driver's breaks allow.</summary>
/// <param name="residual">The bays that other trucks leave. Each tour that is taken is added to it.</param>
internal sealed class TourScheduler(RoadRules rules, TruckTracker tracker, ResidualCapacity residual)
{
    private readonly Network day = rules.Network;

    /// <summary>
    /// The truck's day under the sequence that keeps most errands, and of those changes fewest legs. If none can be driven, it is the
    /// longest, so that the checker can say what is wrong with it.
    /// </summary>
    public TruckOrders Take(TruckState truck, IEnumerable<List<Errand>> sequences)
    {
        var tours = (
            from errands in sequences
            from keepsTimes in (bool[])[true, false]
            let timed = Time(truck, errands, keepsTimes)
            select (errands.Count, timed.Orders, IsDrivable: timed.Fits && tracker.CanDrivePlanned(truck with { Planned = timed.Orders }))).ToList();
        var planned = truck.Planned.Select(order => order with { Leg = 0 }).ToHashSet();
        var best = tours.OrderByDescending(tour => (tour.IsDrivable, tour.Count))
            .ThenBy(tour => tour.IsDrivable ? tour.Orders.Count(order => !planned.Contains(order with { Leg = 0 })) : 0)
            .ThenBy(tour => tour.IsDrivable ? null : tour.Orders.LastOrDefault()?.Arrive).First().Orders;
        residual.TryAdd([.. best.Select(order => order with { Tonnes = 0 })]);
        return new TruckOrders(truck.Name, day.Fleets[truck.Fleet].Id, [.. truck.Begun, .. best]);
    }

    /// <param name="keepsTimes">Whether no errand is done earlier than it was planned, so that sites get their trucks when they expect them.</param>
    private (List<Order> Orders, bool Fits) Time(TruckState truck, List<Errand> errands, bool keepsTimes)
    {
        var (position, fleet, orders, fits) = (tracker.PositionOf(truck), day.Fleets[truck.Fleet], new List<Order>(), true);
        foreach (var errand in errands)
        {
            if (errand.Order.Tonnes > 0)
            {
                Drive(errand.Order.From, null, errand.Reached);
                Drive(errand.Order.To, errand.Order.Material, errand.Order.Arrive);
            }
            else if (fleet.UsableKwh is not null && day.Sites[position.Site].Kind is SiteKind.Facility or SiteKind.Backfill)
            {
                Drive(errand.Order.To, null, errand.Order.Arrive);
            }
        }

        Drive(day.Sites[fleet.Depot].Id, null, default);
        return (orders, fits);

        void Drive(string to, string? material, DateTimeOffset planned)
        {
            var from = day.Sites[position.Site].Id;
            if (from == to)
            {
                return;
            }

            var road = tracker.LegBetween(truck.Fleet, from, to, material is not null)
                ?? throw RequestReader.Refusal($"no road leads from {from} to {to}");
            var free = Enumerable.Range(position.FreeAt, Math.Max(0, day.Horizon + 1 - position.FreeAt)).Cast<int?>().FirstOrDefault(time =>
                rules.Traffic.At(road, time!.Value) is var leg && (!keepsTimes || day.TimeOf(time.Value + leg.Intervals) >= planned)
                && (leg.To == fleet.Depot || residual.HasBay(leg.To, time.Value + leg.Intervals))
                && tracker.CanDrive(position with { Charge = double.PositiveInfinity }, leg, time.Value, out _));
            var (departure, number) = (free ?? position.FreeAt, (truck.Begun is [.., var last] ? last.Leg : 0) + orders.Count + 1);
            var driven = rules.Traffic.At(road, departure);
            orders.Add(new Order(
                truck.Name, fleet.Id, number, from, to, day.TimeOf(departure), day.TimeOf(departure + driven.Intervals), material,
                material is null ? 0 : fleet.PayloadKg / 1000.0));
            (position, fits) = (tracker.After(position, driven, departure), fits && free is not null);
        }
    }
}
