using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CwPipeline.Core.Solver.Model;
using static CwPipeline.Core.Solver.Relaxation.AlignedMatrix;

namespace CwPipeline.Core.Solver.Relaxation;

/// <summary>
/// An upper bound on what a truck can still earn from each node and time, for each of 128 levels of charge. It is a longest path on
/// the state-space relaxation in which use is rounded down and charging up. A leg is then one shifted maximum over a row of levels.
/// </summary>
internal sealed class ChargeTable(CarrierModel model, LongestPaths paths, int fleet)
{
    private const int Levels = 128;

    // Each row begins with a vector of −∞, which a shifted read finds where the leg needs more charge than the level has.
    private const int Stride = Lanes + Levels;

    private readonly double levelsPerKwh = (Levels - 1) / Math.Max(1e-9, model.Network.Fleets[fleet].UsableKwh!.Value);
    private readonly (int FirstNode, int Nodes) range = (model.Node(fleet, 0), model.NodesPerFleet);
    private readonly int[] levelsGained = new int[model.SiteCount];
    private AlignedMatrix? table;
    private double slack;

    public long Work { get; private set; }

    /// <summary>At most what a truck with this charge, free at this node and time, can still earn. Valid after <see cref="Fill"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ValueToGo(int node, int time, double charge) => paths.ValueToGo(node, time) is var unlimited && unlimited > double.NegativeInfinity
        ? Unsafe.Add(ref table!.Origin, Row(node, time) + Math.Clamp((int)(charge * levelsPerKwh + 1e-6), 0, Levels - 1))
        : unlimited;

    /// <summary>Fills the table for the prices of the last longest-path sweep.</summary>
    /// <param name="newSlack">
    /// Legs that lose more than this against the best way on without a battery are skipped, and no entry falls further below that way.
    /// The bound stays valid, and is tight only for tours that lose less.
    /// </param>
    public void Fill(double newSlack)
    {
        slack = newSlack;
        table ??= CreateTable();
        SweepBackward(ref table.Origin);
    }

    private AlignedMatrix CreateTable()
    {
        foreach (var (site, each) in model.Network.Sites.Index())
        {
            levelsGained[site] = (int)Math.Min(Levels, Math.Ceiling(each.RechargeKwh * levelsPerKwh));
        }

        // The last row is scratch space.
        var created = new AlignedMatrix((model.Horizon + 1) * range.Nodes + 1, Stride);
        for (var row = 0; row < created.Rows; row++)
        {
            created[row][..Lanes].Fill(float.NegativeInfinity);
        }

        return created;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Row(int node, int time) => (time * range.Nodes + node - range.FirstNode) * Stride + Lanes;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SweepBackward(ref float cells)
    {
        var (depot, scratch, arcs) = (model.DepotNode(fleet), Row(range.FirstNode, model.Horizon + 1), 0);
        for (var time = model.Horizon; time >= 0; time--)
        {
            MemoryMarshal.CreateSpan(ref Unsafe.Add(ref cells, Row(depot, time)), Levels).Clear();
            for (var node = range.FirstNode; node < range.FirstNode + range.Nodes; node++)
            {
                var (row, floor) = (Row(node, time), paths.ValueToGo(node, time) - slack);
                if (node == depot || floor == double.NegativeInfinity)
                {
                    continue;
                }

                var canWait = model.Network.AllowsWaiting && paths.ValueToGo(node, time + 1) > floor;
                for (nint level = 0, later = Row(node, time + 1); level < Levels; level += Vector<float>.Count)
                {
                    var least = new Vector<float>((float)floor);
                    At(ref cells, row + level) = canWait ? Vector.MaxNative(least, At(ref cells, later + level)) : least;
                }

                foreach (var leg in paths.LegsFrom(node, time))
                {
                    if (paths.ValueVia(leg, time) is var via && via > floor)
                    {
                        ref readonly var link = ref model.Links[leg];
                        var (source, used) = (Row(link.To, time + link.Lead), (int)(link.Kwh * levelsPerKwh - 1e-6));
                        if (!link.IsBreak && levelsGained[link.ToSite] is > 0 and var gained)
                        {
                            source = BeforeCharging(ref cells, source, gained, scratch);
                        }

                        var value = new Vector<float>((float)(via - paths.ValueToGo(link.To, time + link.Lead)));
                        for (nint level = used / Vector<float>.Count * Vector<float>.Count; level < Levels; level += Vector<float>.Count)
                        {
                            At(ref cells, row + level) = Vector.MaxNative(At(ref cells, row + level), value + At(ref cells, source + level - used));
                        }

                        arcs++;
                    }
                }
            }
        }

        Work += 8L * arcs + model.Arcs!.Count / model.FleetCount;
    }

    /// <summary>Writes a charger's row, by the level on arrival, to the scratch row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int BeforeCharging(ref float cells, int source, int gained, int scratch)
    {
        var charged = MemoryMarshal.CreateSpan(ref Unsafe.Add(ref cells, source), Levels);
        var arriving = MemoryMarshal.CreateSpan(ref Unsafe.Add(ref cells, scratch), Levels);
        charged[gained..].CopyTo(arriving);
        arriving[(Levels - gained)..].Fill(charged[^1]);
        return scratch;
    }
}
