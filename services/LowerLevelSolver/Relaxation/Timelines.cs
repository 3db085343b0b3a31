using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CwPipeline.LowerLevelSolver.Relaxation;

/// <summary>Rows of floats indexed by interval, each aligned to a cache line and padded to whole vectors.</summary>
internal sealed class Timelines
{
    /// <summary>Floats in a vector. A processor without 512-bit vectors does each operation in halves or quarters.</summary>
    public const int Lanes = 16;

    private readonly float[] cells;
    private readonly int start;

    public Timelines(int rows, int stride)
    {
        (Rows, Stride) = (rows, stride);
        cells = GC.AllocateArray<float>(rows * stride + Lanes, pinned: true);
        start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(cells, 0) & (Lanes * sizeof(float) - 1)) / sizeof(float);
    }

    public int Rows { get; }

    public int Stride { get; }

    public Span<float> All => cells.AsSpan(start, Rows * Stride);

    public Span<float> this[int row] => cells.AsSpan(start + row * Stride, Stride);

    /// <summary>The first cell, for the kernel's unchecked access.</summary>
    public ref float Origin => ref cells[start];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double SquaredDistance(Timelines that, int row)
    {
        var sum = Vector512<float>.Zero;
        for (nint cell = row * Stride, end = cell + Stride; cell < end; cell += Lanes)
        {
            var gap = At(ref Origin, cell) - At(ref that.Origin, cell);
            sum += gap * gap;
        }

        return Vector512.Sum(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref Vector512<float> At(ref float origin, nint cell) => ref Unsafe.As<float, Vector512<float>>(ref Unsafe.Add(ref origin, cell));
}
