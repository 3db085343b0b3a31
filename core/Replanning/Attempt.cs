using CwPipeline.Core.Solver;
using CwPipeline.Core.Solver.Model;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Replanning;

/// <summary>One try at a replan: some trucks are freed and planned anew with the spare ones, and all others keep their orders.</summary>
internal sealed class Attempt
{
    private readonly Network day;
    private readonly RetainedOrders standing;
    private readonly List<Order> kept;
    private readonly List<Position> onTheRoad;
    private readonly List<TruckState> atDepot;
    private readonly ResidualCapacity room;

    public Attempt(Network day, RetainedOrders standing, IReadOnlyCollection<TruckState> freed)
    {
        (this.day, this.standing) = (day, standing);
        kept = [.. standing.Trucks.SelectMany(truck => truck.Begun), .. standing.Sound.Except(freed).SelectMany(truck => truck.Planned)];
        room = new ResidualCapacity(day, kept);
        onTheRoad =
        [
            .. from truck in freed
               where truck.Begun.Count > 0
               let site = room.SiteOf(truck.Begun[^1].To)
               let freeAt = Math.Max(day.Handover!.Now, room.IntervalOf(truck.Begun[^1].Arrive) + 1)
               select new Position(truck, site, freeAt, standing.WayHome(truck, site)),
        ];
        atDepot = [.. freed.Where(truck => truck.Begun.Count == 0)];
        var taken = standing.Trucks.Except(atDepot).ToLookup(truck => truck.Fleet);
        Rest = new RestOfDay(day, room, onTheRoad, [.. day.Fleets.Select((fleet, at) => Math.Max(0, fleet.Trucks - taken[at].Count()))]);
    }

    public RestOfDay Rest { get; }

    /// <summary>By band, what would be unserved even if the rest of the day met all that it asks for.</summary>
    public IEnumerable<long> OutOfReachKg => Rest.Network.Bands.Select((band, at) => room.ShortKg(at) - band.LeastKg);

    /// <summary>The whole day, once these tours are given to the freed trucks.</summary>
    /// <returns>Also how many trucks go home in a way that an ordinary day would not allow.</returns>
    public (Plan Plan, int Recalls) With(IReadOnlyList<Tour> tours)
    {
        var (orders, idle, unsent) = (kept.ToList(), onTheRoad.ToDictionary(position => position.Truck.Name), atDepot.ToList());
        var names = standing.Trucks.Select(truck => truck.Name).ToHashSet();
        var drafts = tours.Select(tour => (StandIn: Rest.StandIns.GetValueOrDefault(Rest.Network.Legs[tour.Arcs[0].Leg].To), Tour: tour))
            .Select(draft => (draft.StandIn, draft.Tour, Orders: OrdersOf(draft.Tour, isOnTheRoad: draft.StandIn is not null))).ToList();

        // Among trucks that are alike, each tour goes to the one whose orders it changes least. The best matches choose first.
        foreach (var (standIn, tour, draft) in drafts.OrderByDescending(draft => Candidates(draft.StandIn, draft.Tour)
                     .Select(truck => Agreement(truck, draft.Orders)).DefaultIfEmpty().Max()).ToList())
        {
            var truck = Candidates(standIn, tour).MaxBy(candidate => Agreement(candidate, draft));
            idle.Remove(truck?.Name ?? "");
            unsent.RemoveAll(waiting => waiting == truck);
            Give(truck?.Name ?? SpareName(draft[0].Fleet, names), truck, draft);
        }

        foreach (var (truck, _, freeAt, wayHome) in idle.Values.Where(position => position.WayHome is not null))
        {
            var isHomeNext = truck.Planned.Count == 1;
            Give(truck.Name, truck, isHomeNext ? [.. truck.Planned] : [Translation.Order(day, "", 0, wayHome!, freeAt)]);
        }

        var fleets = day.Fleets.Index().ToDictionary(fleet => fleet.Item.Id, fleet => fleet.Index);
        return (
            new Plan(
                [.. orders.OrderBy(order => fleets[order.Fleet]).ThenBy(order => order.Truck, StringComparer.Ordinal).ThenBy(order => order.Leg)]),
            idle.Values.Count(
                position => day.Sites[position.Site].Kind == SiteKind.Production || !(position.WayHome?.LastDeparture >= position.FreeAt)));

        IEnumerable<TruckState> Candidates(List<Position>? standIn, Tour tour) => standIn is null
            ? unsent.Where(truck => day.Fleets[truck.Fleet].Id == Rest.Network.Fleets[tour.Fleet].Id)
            : standIn.Where(position => position.FreeAt == Rest.Origin + tour.Arcs[0].Departure + 1 && idle.ContainsKey(position.Truck.Name))
                .Select(position => position.Truck);

        void Give(string name, TruckState? truck, List<Order> draft) =>
            orders.AddRange(
                draft.Select((order, at) => order with { Truck = name, Leg = (truck is { Begun: [.., var last] } ? last.Leg : 0) + at + 1 }));
    }

    private static int Agreement(TruckState truck, List<Order> draft) =>
        truck.Planned.Zip(draft).TakeWhile(legs => legs.First == legs.Second with { Truck = truck.Name, Leg = legs.First.Leg }).Count();

    private string SpareName(string fleetId, HashSet<string> taken)
    {
        var fleet = day.Fleets.First(fleet => fleet.Id == fleetId);
        return Enumerable.Range(1, int.MaxValue - 1).Select(number => Translation.TruckName(fleet, number)).First(taken.Add);
    }

    /// <summary>Back on the day's clock. A stand-in bears its site's name.</summary>
    private List<Order> OrdersOf(Tour tour, bool isOnTheRoad)
    {
        var orders = tour.Arcs.Select(arc => Translation.Order(Rest.Network, "", 0, Rest.Network.Legs[arc.Leg], Rest.Origin + arc.Departure))
            .ToList();
        return isOnTheRoad ? orders[1..] : [orders[0] with { Depart = orders[0].Depart.AddMinutes(day.IntervalMinutes) }, .. orders[1..]];
    }
}
