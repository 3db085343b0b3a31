using System.Runtime.CompilerServices;
using CwPipeline.Core.Solver.Model;

namespace CwPipeline.Core.Solver.Relaxation;

/// <summary>
/// The convex hull of the ways to meet one quota with whole loads: a polygon in the plane of (main, other) payload tonnage.
/// Constraining the relaxation to it forbids topping up a band with a fractional load, which would cause most of the integrality gap.
/// </summary>
internal sealed class LoadHull
{
    private PayloadVector[] vertices = new PayloadVector[8];
    private int count;

    /// <summary>The vertices, anticlockwise.</summary>
    public ReadOnlySpan<PayloadVector> Vertices => vertices.AsSpan(0, count);

    /// <summary>Builds the hull by Andrew's monotone chain. The points must already be sorted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Build(List<PayloadVector> points)
    {
        if (vertices.Length < 2 * points.Count)
        {
            vertices = new PayloadVector[2 * points.Count];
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
    public PayloadVector Project(PayloadVector point)
    {
        var (nearest, minDistance) = (count > 2 ? point : vertices[0], double.PositiveInfinity);
        for (int to = 0, from = count - 1; to < count && count > 1; from = to++)
        {
            var (a, b) = (vertices[from], vertices[to]);
            if (count > 2 && Cross(a, b, point) >= 0)
            {
                continue;
            }

            var edge = new PayloadVector(b.Main - a.Main, b.Other - a.Other);
            var fraction = edge.Dot(new PayloadVector(point.Main - a.Main, point.Other - a.Other)) / edge.Dot(edge);
            var projection = fraction <= 0 ? a
                : fraction >= 1 ? b
                : new PayloadVector(a.Main + fraction * edge.Main, a.Other + fraction * edge.Other);
            var offset = new PayloadVector(point.Main - projection.Main, point.Other - projection.Other);
            if (offset.Dot(offset) < minDistance)
            {
                (nearest, minDistance) = (projection, offset.Dot(offset));
            }
        }

        return nearest;
    }

    private void Push(PayloadVector point, int keep)
    {
        while (count > keep && Cross(vertices[count - 2], vertices[count - 1], point) <= 1e-9)
        {
            count--;
        }

        vertices[count++] = point;
    }

    /// <summary>Above zero if <paramref name="c"/> is to the left of the line from <paramref name="a"/> to <paramref name="b"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Cross(PayloadVector a, PayloadVector b, PayloadVector c) =>
        (b.Main - a.Main) * (c.Other - a.Other) - (b.Other - a.Other) * (c.Main - a.Main);
}
