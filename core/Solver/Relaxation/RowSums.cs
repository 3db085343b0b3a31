using System.Runtime.CompilerServices;
using CwPipeline.Core.Solver.Model;

namespace CwPipeline.Core.Solver.Relaxation;

/// <summary>
/// Counts the columns in a family of LP rows that has one row for each interval. The family shares one dual step size, which must suit
/// its fullest row.
/// </summary>
internal sealed class RowSums(CarrierModel model, int families)
{
    // A difference array: each range of rows adds its count at its start, and takes it off after its end.
    private readonly int[] changes = new int[families * (model.Horizon + 2)];
    private readonly int stride = model.Horizon + 2;

    public void Clear() => Array.Clear(changes);

    /// <summary>Counts one column in each of these rows. Without rules of the road, a leg's window is not enforced, so it counts in all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int family, int first, int last)
    {
        (first, last) = model.Arcs is null ? (0, stride - 2) : (first, last);
        changes[family * stride + first]++;
        changes[family * stride + last + 1]--;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Largest(int family)
    {
        var (count, largest) = (0, 0);
        foreach (var change in changes.AsSpan(family * stride, model.Arcs is null ? 1 : stride))
        {
            largest = Math.Max(largest, count += change);
        }

        return largest;
    }
}
