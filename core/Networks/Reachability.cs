using System.Runtime.CompilerServices;
using CwPipeline.Domain.Networks;

namespace CwPipeline.Core.Networks;

/// <summary>Finds when a truck of one fleet can be at each site, and still get home from it.</summary>
internal sealed class Reachability(IReadOnlyList<NetworkSite> sites, int depot, int horizon, bool allowsWaiting)
{
    private readonly int[][] bays = [.. sites.Select(site => site.Bays.ToArray())];
    private readonly bool[,] canBeAt = new bool[sites.Count, horizon + 1];
    private readonly bool[,] canGetHomeFrom = new bool[sites.Count, horizon + 1];

    /// <summary>Narrows each leg to the departures that lie on some tour, and drops a leg that has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public List<Leg> Trim(List<Leg> legs)
    {
        SweepForward(legs);
        SweepBackward(legs);
        List<Leg> kept = [];
        foreach (var leg in legs)
        {
            var (first, last) = (0, horizon);
            while (first <= last && !IsOnATour(leg, first))
            {
                first++;
            }

            while (last > first && !IsOnATour(leg, last))
            {
                last--;
            }

            if (first <= last)
            {
                kept.Add(leg with { FirstDeparture = first, LastDeparture = last });
            }
        }

        return kept;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SweepForward(List<Leg> legs)
    {
        for (var time = 0; time <= horizon; time++)
        {
            for (var site = 0; site < bays.Length; site++)
            {
                canBeAt[site, time] |= site == depot || (allowsWaiting && time > 0 && canBeAt[site, time - 1]);
            }

            foreach (var leg in legs)
            {
                if (canBeAt[leg.From, time] && Fits(leg, time))
                {
                    canBeAt[leg.To, time + leg.Lead] = true;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SweepBackward(List<Leg> legs)
    {
        for (var time = horizon; time >= 0; time--)
        {
            for (var site = 0; site < bays.Length; site++)
            {
                canGetHomeFrom[site, time] = site == depot || (allowsWaiting && time < horizon && canGetHomeFrom[site, time + 1]);
            }

            foreach (var leg in legs)
            {
                canGetHomeFrom[leg.From, time] |= LeadsHome(leg, time);
            }
        }
    }

    private bool IsOnATour(Leg leg, int departure) => canBeAt[leg.From, departure] && LeadsHome(leg, departure);

    private bool LeadsHome(Leg leg, int departure) => Fits(leg, departure) && canGetHomeFrom[leg.To, departure + leg.Lead];

    private bool Fits(Leg leg, int departure) =>
        departure + leg.Lead <= horizon && (leg.To == depot || bays[leg.To][departure + leg.Intervals] > 0);
}
