using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CwPipeline.Core.Solver.Relaxation;

/// <summary>
/// A matrix of floats for SIMD access, with a column per time interval. Rows are aligned to cache lines and padded to whole vectors.
/// </summary>
internal sealed class AlignedMatrix
{
    /// <summary>Floats in the widest vector, and in a cache line.</summary>
    public const int Lanes = 16;

    private readonly float[] cells;
    private readonly int start;

    public AlignedMatrix(int rows, int stride)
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
    public double SquaredDistance(AlignedMatrix that, int row)
    {
        var sum = Vector<float>.Zero;
        for (nint cell = row * Stride, end = cell + Stride; cell < end; cell += Vector<float>.Count)
        {
            var difference = At(ref Origin, cell) - At(ref that.Origin, cell);
            sum += difference * difference;
        }

        return Vector.Sum(sum);
    }

    /// <summary>The vector that starts at this cell, with no bounds check.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref Vector<float> At(ref float origin, nint cell) => ref Unsafe.As<float, Vector<float>>(ref Unsafe.Add(ref origin, cell));
}
