using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CwPipeline.Core.Solver.Model;

namespace CwPipeline.Core.Solver.Relaxation;

/// <summary>
/// The legs worth iterating on: those that carry flow, and each node's best few in and out if they lie on a near-best tour.
/// The rest are priced between epochs, and join when they become good.
/// </summary>
internal sealed class WorkingSet(CarrierModel model)
{
    private const int BestFew = 5;
    private const double NearBest = 0.08;
    private const double NoFlow = 1e-3;

    // For each node, the values of its best few legs, in falling order.
    private readonly double[] bestOut = new double[model.NodeCount * BestFew];
    private readonly double[] bestIn = new double[model.NodeCount * BestFew];
    private readonly double[] floors = new double[model.FleetCount];

    public List<int> Legs { get; } = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Renew(BestTours tours, LegFlows flows, Prices prices)
    {
        for (var fleet = 0; fleet < floors.Length; fleet++)
        {
            floors[fleet] = prices.Trucks[fleet] - NearBest * model.Scale;
        }

        tours.RankLegs(floors);
        Array.Fill(bestOut, double.NegativeInfinity);
        Array.Fill(bestIn, double.NegativeInfinity);
        for (var leg = 0; leg < model.Links.Length; leg++)
        {
            if (tours.Through(leg) > double.MinValue)
            {
                Rank(bestOut.AsSpan(model.Links[leg].From * BestFew, BestFew), tours.Through(leg));
                Rank(bestIn.AsSpan(model.Links[leg].To * BestFew, BestFew), tours.Through(leg));
            }
        }

        Legs.Clear();
        for (var leg = 0; leg < model.Links.Length; leg++)
        {
            ref readonly var link = ref model.Links[leg];
            var value = tours.Through(leg);
            var isGood = value >= floors[link.Fleet] && (link.LeavesDepot || link.GoesHome
                || value >= Math.Min(bestOut[(link.From + 1) * BestFew - 1], bestIn[(link.To + 1) * BestFew - 1]));
            if (double.IsFinite(value) && (isGood || flows.Total(leg) > NoFlow))
            {
                Legs.Add(leg);
            }
        }
    }

    /// <summary>Drops the legs that the remainder has no room or truck for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prune(Remainder remainder)
    {
        var kept = 0;
        foreach (var leg in CollectionsMarshal.AsSpan(Legs))
        {
            if (remainder.Trucks[model.Links[leg].Fleet] > 0 && remainder.HasRoomFor(model.Links[leg]))
            {
                Legs[kept++] = leg;
            }
        }

        CollectionsMarshal.SetCount(Legs, kept);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Rank(Span<double> best, double value)
    {
        for (var place = 0; place < best.Length && value > best[^1]; place++)
        {
            if (value > best[place])
            {
                (best[place], value) = (value, best[place]);
            }
        }
    }
}
