using CwPipeline.Core.Networks;
using CwPipeline.Core.Solver;
using CwPipeline.Core.Solver.Model;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Replanning;

/// <summary>One attempt at a replan: the freed trucks and the spare ones are planned again, and all others keep their orders.</summary>
internal sealed class ReplanAttempt
{
    private readonly Network day;
    private readonly RetainedOrders retained;
    private readonly List<Order> kept;
    private readonly List<TruckPosition> onTheRoad;
    private readonly List<TruckState> atDepot;
    private readonly ResidualCapacity residual;

    public ReplanAttempt(RoadRules rules, ReplanLegs legs, RetainedOrders retained, IReadOnlyCollection<TruckState> freed)
    {
        (day, this.retained) = (rules.Network, retained);
        kept = [.. retained.Trucks.SelectMany(truck => truck.Begun), .. retained.Unaffected.Except(freed).SelectMany(truck => truck.Planned)];
        residual = new ResidualCapacity(day, kept);
        onTheRoad = [.. freed.Where(truck => truck.Begun.Count > 0).Select(retained.Tracker.PositionOf)];
        atDepot = [.. freed.Where(truck => truck.Begun.Count == 0)];
        var taken = retained.Trucks.Except(atDepot).ToLookup(truck => truck.Fleet);
        var spare = day.Fleets.Select((fleet, at) =>
            retained.MayUse(at) ? Math.Max(0, fleet.Trucks - taken[at].Count()) : atDepot.Count(truck => truck.Fleet == at)).ToList();
        Rest = new RestOfDay(rules, legs, residual, retained.WaysHome, onTheRoad, spare);
    }

    public RestOfDay Rest { get; }

    /// <summary>By band, the demand left out of the rest-of-day network because no remaining bay or leg could serve it.</summary>
    public IEnumerable<long> UnreachableKg => Rest.Network.Bands.Select((band, at) => residual.UnmetKg(at) - band.LeastKg);

    /// <summary>The whole day's plan: the kept orders, plus these tours assigned to the freed and spare trucks.</summary>
    /// <returns>
    /// The plan, and the number of trucks sent home in a way that an ordinary day forbids: empty from a production site,
    /// after the shift, or not at all.
    /// </returns>
    public (Plan Plan, int ForcedReturns) MergeTours(IReadOnlyList<Tour> tours)
    {
        var (orders, unassigned, unassignedAtDepot) =
            (kept.ToList(), onTheRoad.ToDictionary(position => position.Truck.Name), atDepot.ToList());
        var names = retained.Trucks.Select(truck => truck.Name).ToHashSet();
        var drafts = tours.Select(tour => (Entering: Rest.DummySites.GetValueOrDefault(Rest.Network.Legs[tour.Arcs[0].Leg].To), Tour: tour))
            .Select(draft => (draft.Entering, draft.Tour, Orders: OrdersOf(draft.Tour, isOnTheRoad: draft.Entering is not null))).ToList();

        // Among interchangeable trucks, each tour goes to the one whose orders it changes least. The closest matches are assigned first.
        foreach (var (entering, tour, draft) in drafts.OrderByDescending(draft => Candidates(draft.Entering, draft.Tour)
                     .Select(truck => CommonPrefixLength(truck, draft.Orders)).DefaultIfEmpty().Max()).ToList())
        {
            var truck = Candidates(entering, tour).MaxBy(candidate => CommonPrefixLength(candidate, draft));
            unassigned.Remove(truck?.Name ?? "");
            unassignedAtDepot.RemoveAll(waiting => waiting == truck);
            Assign(truck?.Name ?? NextSpareName(draft[0].Fleet, names), truck, draft);
        }

        var baysLeft = new ResidualCapacity(day, orders);
        foreach (var position in unassigned.Values)
        {
            Assign(position.Truck.Name, position.Truck, Recall(position, baysLeft));
        }

        var fleets = day.Fleets.Index().ToDictionary(fleet => fleet.Item.Id, fleet => fleet.Index);
        return (
            new Plan(
                [.. orders.OrderBy(order => fleets[order.Fleet]).ThenBy(order => order.Truck, StringComparer.Ordinal).ThenBy(order => order.Leg)]),
            unassigned.Values.Count(position =>
                day.Sites[position.Site].Kind == SiteKind.Production || !retained.WaysHome.EndsWithinShift(position)));

        IEnumerable<TruckState> Candidates(List<TruckPosition>? entering, Tour tour) => entering is null
            ? unassignedAtDepot.Where(truck => day.Fleets[truck.Fleet].Id == Rest.Network.Fleets[tour.Fleet].Id)
            : entering.Where(position => position.FreeAt == Rest.StartInterval + tour.Arcs[0].Departure + 1
                    && unassigned.ContainsKey(position.Truck.Name))
                .Select(position => position.Truck);

        void Assign(string name, TruckState? truck, List<Order> draft) =>
            orders.AddRange(
                draft.Select((order, at) => order with { Truck = name, Leg = (truck is { Begun: [.., var last] } ? last.Leg : 0) + at + 1 }));
    }

    private static int CommonPrefixLength(TruckState truck, List<Order> draft) =>
        truck.Planned.Zip(draft).TakeWhile(legs => legs.First == legs.Second with { Truck = truck.Name, Leg = legs.First.Leg }).Count();

    /// <summary>The orders that take a truck home, if any can. A call at a charger takes its bay.</summary>
    private List<Order> Recall(TruckPosition position, ResidualCapacity baysLeft)
    {
        var direct = retained.WaysHome.Direct(position);
        if (direct is not null && position.Truck.Planned is [{ Tonnes: 0 } only] && only.To == day.Sites[direct.To].Id
            && retained.Tracker.CanDrivePlanned(position.Truck))
        {
            return [.. position.Truck.Planned];
        }

        List<Order> orders =
        [
            .. (direct is null ? retained.WaysHome.ByCharger(position, baysLeft) : [direct])
                .Select(leg => SolutionMapper.Order(day, "", 0, leg, leg.FirstDeparture)),
        ];
        return baysLeft.TryAdd(orders) ? orders : [];
    }

    private string NextSpareName(string fleetId, HashSet<string> taken)
    {
        var fleet = day.Fleets.First(fleet => fleet.Id == fleetId);
        return Enumerable.Range(1, int.MaxValue - 1).Select(number => SolutionMapper.TruckName(fleet, number)).First(taken.Add);
    }

    /// <summary>
    /// Converts a tour to orders on the full day's clock. It drops the artificial leg into a dummy site, or undoes the extra interval
    /// on a leg out of the depot. A dummy site has its real site's id, so names need no mapping.
    /// </summary>
    private List<Order> OrdersOf(Tour tour, bool isOnTheRoad)
    {
        var orders = tour.Arcs.Where(arc => !Rest.Network.Legs[arc.Leg].IsBreak)
            .Select(arc => SolutionMapper.Order(Rest.Network, "", 0, Rest.Network.Legs[arc.Leg], Rest.StartInterval + arc.Departure))
            .ToList();
        return isOnTheRoad ? orders[1..] : [orders[0] with { Depart = orders[0].Depart.AddMinutes(day.IntervalMinutes) }, .. orders[1..]];
    }
}
