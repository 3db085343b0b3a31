using System.Runtime.CompilerServices;

namespace CwPipeline.Core.Solver.Model;

/// <summary>
/// The legs that may leave each node at each time, in compressed sparse row form. With rules of the road most legs have a short window
/// of departures, so a search that tried every leg at every time would mostly find it closed.
/// </summary>
internal sealed class ArcIndex
{
    private readonly int nodeCount;
    private readonly int[] starts;
    private readonly int[] legs;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ArcIndex(Link[] links, int nodeCount, int horizon)
    {
        (this.nodeCount, starts) = (nodeCount, new int[(horizon + 1) * nodeCount + 1]);
        foreach (ref readonly var link in links.AsSpan())
        {
            for (var time = link.FirstDeparture; time <= link.LastDeparture; time++)
            {
                starts[time * nodeCount + link.From]++;
            }
        }

        // Each cell first holds the end of its range, and is counted down to the start as the range is filled.
        for (var cell = 1; cell < starts.Length; cell++)
        {
            starts[cell] += starts[cell - 1];
        }

        legs = new int[starts[^1]];
        for (var leg = links.Length - 1; leg >= 0; leg--)
        {
            for (var time = links[leg].FirstDeparture; time <= links[leg].LastDeparture; time++)
            {
                legs[--starts[time * nodeCount + links[leg].From]] = leg;
            }
        }
    }

    public int Count => legs.Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> From(int node, int time)
    {
        var cell = time * nodeCount + node;
        return new(legs, starts[cell], starts[cell + 1] - starts[cell]);
    }
}
