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
    private Edge[] edges = new Edge[8];
    private int count;

    /// <summary>The vertices, anticlockwise.</summary>
    public ReadOnlySpan<PayloadVector> Vertices => vertices.AsSpan(0, count);

    /// <summary>Builds the hull by Andrew's monotone chain. The points must already be sorted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Build(List<PayloadVector> points)
    {
        if (vertices.Length < 2 * points.Count)
        {
            (vertices, edges) = (new PayloadVector[2 * points.Count], new Edge[2 * points.Count]);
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
        for (var from = 0; from < count; from++)
        {
            var (a, b) = (vertices[from], vertices[(from + 1) % count]);
            var along = new PayloadVector(b.Main - a.Main, b.Other - a.Other);
            edges[from] = new Edge(a, along, 1 / along.Dot(along));
        }
    }

    /// <summary>The point of the hull that is nearest to <paramref name="point"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PayloadVector Project(PayloadVector point)
    {
        var (nearest, minDistance) = (count > 2 ? point : vertices[0], double.PositiveInfinity);
        foreach (ref readonly var edge in edges.AsSpan(0, count > 2 ? count : count - 1))
        {
            var offset = new PayloadVector(point.Main - edge.From.Main, point.Other - edge.From.Other);
            if (count > 2 && edge.Along.Main * offset.Other >= edge.Along.Other * offset.Main)
            {
                continue;
            }

            var fraction = double.MinNative(1, double.MaxNative(0, edge.Along.Dot(offset) * edge.InverseSquare));
            var moved = new PayloadVector(fraction * edge.Along.Main, fraction * edge.Along.Other);
            var away = new PayloadVector(offset.Main - moved.Main, offset.Other - moved.Other);
            if (away.Dot(away) < minDistance)
            {
                (nearest, minDistance) = (new PayloadVector(edge.From.Main + moved.Main, edge.From.Other + moved.Other), away.Dot(away));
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

    private readonly record struct Edge(PayloadVector From, PayloadVector Along, double InverseSquare);
}
