using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CwPipeline.Domain.Networks;

namespace CwPipeline.Core.Networks;

/// <summary>Finds when a truck of one fleet can be at each site, and still get home from it.</summary>
/// <param name="layers">The copies of each site. See <see cref="Network.Layers"/>.</param>
internal sealed class Reachability(IReadOnlyList<NetworkSite> sites, int depot, int horizon, bool allowsWaiting, int layers = 1)
{
    private readonly bool[][] canArrive = [.. sites.Select(site => CanArrive(site, horizon))];
    private readonly bool[,] canBeAt = new bool[layers * sites.Count, horizon + 1];
    private readonly bool[,] canGetHomeFrom = new bool[layers * sites.Count, horizon + 1];
    private readonly int siteCount = sites.Count;

    /// <summary>For a replan, whose trucks can be where no tour from the depot would now lead.</summary>
    public bool TrucksMayBeAnywhere { get; init; }

    /// <summary>Narrows each leg to the departures that lie on some tour, and drops a leg that has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public List<Leg> Trim(List<Leg> legs)
    {
        var arcs = legs.ConvertAll(leg => new ArcRange(
            leg.FromLayer * siteCount + leg.From, leg.To == depot ? depot : leg.ToLayer * siteCount + leg.To, leg.FirstDeparture,
            Math.Min(leg.LastDeparture, horizon - leg.Lead), leg.Intervals, leg.Lead, leg.To == depot || leg.IsBreak ? null : canArrive[leg.To]));
        SweepForward(CollectionsMarshal.AsSpan(arcs));
        SweepBackward(CollectionsMarshal.AsSpan(arcs));
        List<Leg> kept = [];
        for (var index = 0; index < legs.Count; index++)
        {
            var arc = arcs[index];
            var (first, last) = (arc.First, arc.Last);
            while (first <= last && !IsOnATour(arc, first))
            {
                first++;
            }

            while (last > first && !IsOnATour(arc, last))
            {
                last--;
            }

            if (first <= last)
            {
                kept.Add(legs[index] with { FirstDeparture = first, LastDeparture = last });
            }
        }

        return kept;
    }

    /// <summary>By interval of arrival: whether the site has a bay for the whole service.</summary>
    private static bool[] CanArrive(NetworkSite site, int horizon) =>
    [
        .. Enumerable.Range(0, site.Bays.Count).Select(arrival =>
            arrival + site.ServiceIntervals <= horizon && Enumerable.Range(arrival, site.ServiceIntervals).All(at => site.Bays[at] > 0)),
    ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SweepForward(ReadOnlySpan<ArcRange> arcs)
    {
        for (var time = 0; time <= horizon; time++)
        {
            for (var node = 0; node < layers * siteCount; node++)
            {
                canBeAt[node, time] |= TrucksMayBeAnywhere || node == depot || (allowsWaiting && time > 0 && canBeAt[node, time - 1]);
            }

            foreach (ref readonly var arc in arcs)
            {
                if (arc.Fits(time) && canBeAt[arc.From, time])
                {
                    canBeAt[arc.To, time + arc.Lead] = true;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SweepBackward(ReadOnlySpan<ArcRange> arcs)
    {
        for (var time = horizon; time >= 0; time--)
        {
            for (var node = 0; node < layers * siteCount; node++)
            {
                canGetHomeFrom[node, time] = node == depot || (allowsWaiting && time < horizon && canGetHomeFrom[node, time + 1]);
            }

            foreach (ref readonly var arc in arcs)
            {
                canGetHomeFrom[arc.From, time] |= LeadsHome(arc, time);
            }
        }
    }

    private bool IsOnATour(in ArcRange arc, int departure) => canBeAt[arc.From, departure] && LeadsHome(arc, departure);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool LeadsHome(in ArcRange arc, int departure) => arc.Fits(departure) && canGetHomeFrom[arc.To, departure + arc.Lead];

    /// <summary>A leg in the form that the sweeps read, with its ends as nodes.</summary>
    /// <param name="CanArrive">Null if it needs no bay.</param>
    private readonly record struct ArcRange(int From, int To, int First, int Last, int Intervals, int Lead, bool[]? CanArrive)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Fits(int departure) => departure >= First && departure <= Last && (CanArrive is null || CanArrive[departure + Intervals]);
    }
}
