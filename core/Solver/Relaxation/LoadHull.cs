using System.Runtime.CompilerServices;
using CwPipeline.Core.Solver.Model;

namespace CwPipeline.Core.Solver.Relaxation;

/// <summary>
/// The convex hull of the ways to meet one quota with whole loads: a polygon over main and other tonnage.
/// Held to it, the relaxation cannot top up a band with part of a load, which is most of its gap otherwise.
/// </summary>
internal sealed class LoadHull
{
    private Split[] corners = new Split[8];
    private int count;

    /// <summary>The corners, anticlockwise.</summary>
    public ReadOnlySpan<Split> Corners => corners.AsSpan(0, count);

    /// <summary>Andrew's monotone chain, over points that are already sorted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Enclose(List<Split> points)
    {
        if (corners.Length < 2 * points.Count)
        {
            corners = new Split[2 * points.Count];
        }

        count = 0;
        foreach (var point in points)
        {
            Push(point, keep: 1);
        }

        for (int index = points.Count - 2, lower = count; index >= 0; index--)
        {
            Push(points[index], keep: lower);
        }

        count = Math.Max(1, count - 1);
    }

    /// <summary>The point of the hull that is nearest to <paramref name="point"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Split Project(Split point)
    {
        var (nearest, least) = (count > 2 ? point : corners[0], double.PositiveInfinity);
        for (int to = 0, from = count - 1; to < count && count > 1; from = to++)
        {
            var (a, b) = (corners[from], corners[to]);
            if (count > 2 && Turn(a, b, point) >= 0)
            {
                continue;
            }

            var edge = new Split(b.Main - a.Main, b.Other - a.Other);
            var along = edge.Dot(new Split(point.Main - a.Main, point.Other - a.Other)) / edge.Dot(edge);
            var foot = along <= 0 ? a : along >= 1 ? b : new Split(a.Main + along * edge.Main, a.Other + along * edge.Other);
            var gap = new Split(point.Main - foot.Main, point.Other - foot.Other);
            if (gap.Dot(gap) < least)
            {
                (nearest, least) = (foot, gap.Dot(gap));
            }
        }

        return nearest;
    }

    private void Push(Split point, int keep)
    {
        while (count > keep && Turn(corners[count - 2], corners[count - 1], point) <= 1e-9)
        {
            count--;
        }

        corners[count++] = point;
    }

    /// <summary>Above zero if <paramref name="c"/> is to the left of the line from <paramref name="a"/> to <paramref name="b"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Turn(Split a, Split b, Split c) =>
        (b.Main - a.Main) * (c.Other - a.Other) - (b.Other - a.Other) * (c.Main - a.Main);
}
