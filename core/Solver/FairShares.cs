using CwPipeline.Core.Solver.Model;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Core.Solver;

/// <summary>
/// Shares the profit of <see cref="InterchangeableFleets"/> in proportion to their trucks, where a scheme treats them alike. No total changes.
/// </summary>
/// <param name="values">The objective coefficient of each leg.</param>
internal sealed class FairShares(Network network, Scheme scheme, double[] values)
{
    private const int MaxSwaps = 20;

    private readonly List<Fleet[]> groups = network.Scenario is not { } city ? [] :
    [
        .. InterchangeableFleets.Of(city).SelectMany(alike => alike.Where(fleet => fleet.Trucks > 0).GroupBy(fleet => RatesOf(fleet, scheme, city)))
            .Select(alike => alike.ToArray()).Where(alike => alike.Length > 1),
    ];

    /// <summary>Moves whole tours between fleets. One that only its own fleet may drive, as for a contract or a ban, stays.</summary>
    public IReadOnlyList<Tour> Of(IReadOnlyList<Tour> tours)
    {
        var ids = network.Fleets.Select(fleet => fleet.Id).ToList();
        return groups.Aggregate(tours, (all, alike) => Share(all, [.. alike.Select(fleet => ids.IndexOf(fleet.Id))]));
    }

    /// <summary>The relaxation has no tours to move, so its totals are pooled and divided. That is a forecast of the same shares.</summary>
    public Footprint Of(Footprint relaxed) => groups.Aggregate(relaxed, (before, alike) =>
    {
        var shares = alike.ToDictionary(fleet => fleet.Id, fleet => (double)fleet.Trucks / alike.Sum(each => each.Trucks));
        var (pooled, deliveries) = (before.Fleets.Where(fleet => shares.ContainsKey(fleet.Key)).Select(fleet => fleet.Value).ToList(),
            before.Deliveries.ToLookup(row => shares.ContainsKey(row.Fleet)));
        return before with
        {
            Deliveries =
            [
                .. deliveries[false],
                .. from same in deliveries[true].GroupBy(row => (row.Facility, row.Material), row => row.Tonnes)
                   from share in shares
                   select new Delivery(same.Key.Facility, share.Key, same.Key.Material, share.Value * same.Sum()),
            ],
            LoadedKm = Replace(before.LoadedKm, share => share * shares.Keys.Sum(before.LoadedKm.GetValueOrDefault)),
            Fleets = Replace(
                before.Fleets, share => new FleetFootprint(share * pooled.Sum(own => own.ProfitAtMarket), share * pooled.Sum(own => own.Km))),
        };

        Dictionary<string, T> Replace<T>(IReadOnlyDictionary<string, T> byFleet, Func<double, T> part) =>
            byFleet.Where(fleet => !shares.ContainsKey(fleet.Key)).Concat(shares.Select(share => KeyValuePair.Create(share.Key, part(share.Value))))
                .ToDictionary();
    });

    private static string RatesOf(Fleet fleet, Scheme scheme, Scenario city) => string.Join('\n', scheme.Interventions(city)
        .Where(rate => rate.Key.Fleet == fleet.Id)
        .Select(rate => $"{rate.Key with { Fleet = "" }} {rate.Value:R}").Order(StringComparer.Ordinal));

    private List<Tour> Share(IReadOnlyList<Tour> tours, int[] fleets)
    {
        var copies = CopiesOfLegs(tours, fleets);
        var isFree = tours.ToLookup(tour => fleets.Contains(tour.Fleet) && tour.Arcs.All(arc => fleets.All(fleet => Copy(arc, fleet) >= 0)));
        var owners = fleets
            .Select(fleet => new Owner(fleet, network.Fleets[fleet].Trucks, [.. isFree[false].Where(tour => tour.Fleet == fleet).Select(Value)]))
            .ToList();

        // The most valuable first, each to the fleet that is furthest behind. Swaps then even out what is left.
        foreach (var (tour, value) in isFree[true].Select(tour => (tour, Value: Value(tour))).OrderByDescending(each => each.Value))
        {
            owners.Where(owner => owner.HasTruckLeft).MinBy(owner => owner.PerTruck)!.Free.Add((tour, value));
        }

        for (var swap = 0; swap < MaxSwaps && owners.MaxBy(owner => owner.PerTruck)!.TrySwapWith(owners.MinBy(owner => owner.PerTruck)!); swap++)
        {
        }

        return
        [
            .. isFree[false],
            .. from owner in owners
               from free in owner.Free
               select new Tour(owner.Fleet, Array.ConvertAll(free.Tour.Arcs, arc => arc with { Leg = Copy(arc, owner.Fleet) })),
        ];

        int Copy(Arc arc, int fleet) => copies.GetValueOrDefault(network.Legs[arc.Leg] with { Fleet = fleet }, Network.None);
    }

    private double Value(Tour tour) => tour.Arcs.Sum(arc => values[arc.Leg]);

    /// <summary>The index of each of these fleets' legs on a road that some tour drives.</summary>
    private Dictionary<Leg, int> CopiesOfLegs(IReadOnlyList<Tour> tours, int[] fleets)
    {
        var roads = tours.SelectMany(tour => tour.Arcs).Select(arc => (network.Legs[arc.Leg].From, network.Legs[arc.Leg].To)).ToHashSet();
        return network.Legs.Index().Where(leg => fleets.Contains(leg.Item.Fleet) && roads.Contains((leg.Item.From, leg.Item.To)))
            .DistinctBy(leg => leg.Item).ToDictionary(leg => leg.Item, leg => leg.Index);
    }

    /// <param name="Pinned">The values of the tours that cannot move.</param>
    private sealed record Owner(int Fleet, int Trucks, double[] Pinned)
    {
        public List<(Tour Tour, double Value)> Free { get; } = [];

        public bool HasTruckLeft => Pinned.Length + Free.Count < Trucks;

        public double PerTruck => (Pinned.Sum() + Free.Sum(tour => tour.Value)) / Trucks;

        /// <summary>Makes the swap that brings the two nearest to level, if any brings them nearer.</summary>
        public bool TrySwapWith(Owner behind)
        {
            var excess = (PerTruck - behind.PerTruck) / (1.0 / Trucks + 1.0 / behind.Trucks);
            var (give, take, left) = Free.Index()
                .SelectMany(_ => behind.Free.Index(), (own, other) =>
                    (Give: own.Index, Take: other.Index, Left: Math.Abs(excess - own.Item.Value + other.Item.Value)))
                .DefaultIfEmpty((Give: 0, Take: 0, Left: excess)).MinBy(swap => swap.Left);
            if (left >= excess - 1e-6)
            {
                return false;
            }

            (Free[give], behind.Free[take]) = (behind.Free[take], Free[give]);
            return true;
        }
    }
}
