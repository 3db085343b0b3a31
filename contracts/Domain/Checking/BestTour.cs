using System.Runtime.CompilerServices;

namespace CwPipeline.Domain.Checking;

/// <summary>
/// Finds the value of one truck's best tour when bay and tonnage limits are replaced by prices. This is the Lagrangian subproblem, solved
/// as a longest path. A fleet with a battery needs <see cref="BestBatteryTour"/>.
/// </summary>
internal static class BestTour
{
    /// <param name="values">From <see cref="FleetMoves.NetValues"/>.</param>
    /// <param name="prices">From <see cref="TourGraph.ArrivalPrices"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Value(TourGraph graph, double[] values, double[] prices)
    {
        // Dynamic programming labels: by node, the best value of a partial tour that arrives there, and of one that is ready to leave.
        var (arrived, ready, buffer) = (new double[graph.Nodes], new double[graph.Nodes], new TourGraph.Arc[graph.Sites]);
        Array.Fill(arrived, double.NegativeInfinity);
        Array.Fill(ready, double.NegativeInfinity);
        foreach (var start in graph.Starts)
        {
            ready[start] = 0;
        }

        for (var node = 0; node < ready.Length; node++)
        {
            foreach (var stage in graph.IsHome(node) ? [] : graph.AfterService(node))
            {
                Raise(ref ready[graph.AtStage(node, stage)], arrived[node] - prices[node]);
            }

            var value = ready[node];
            if (value == double.NegativeInfinity)
            {
                continue;
            }

            if (graph.AfterWaiting(node) is var later and >= 0)
            {
                Raise(ref ready[later], value);
            }

            foreach (var arc in graph.Leaving(node, values, buffer))
            {
                Raise(ref arrived[arc.To], value + arc.Value);
            }
        }

        var best = double.NegativeInfinity;
        foreach (var home in graph.Homes)
        {
            Raise(ref best, arrived[home]);
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Raise(ref double label, double value) => label = double.MaxNative(label, value);
}
