using System.Numerics;
using System.Runtime.Intrinsics;

namespace CwPipeline.Core.Solver.Relaxation;

/// <summary>A SIMD vector of floats. The kernel is generic over it, so it is written once and compiled for the widest that the CPU has.</summary>
internal interface IFloatVector<T>
    where T : struct, IFloatVector<T>
{
    static abstract int Count { get; }

    float Sum { get; }

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T Broadcast(float value);

    /// <summary>a × b + c.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    static abstract T AtLeastZero(T a);

    static abstract T Max(T a, T b);

    /// <summary>Per element: test &gt; 0 ? then : otherwise.</summary>
    static abstract T WherePositive(T test, T then, T otherwise);
}

/// <summary>A 512-bit vector. It needs a type of its own because <see cref="Vector{T}"/> does not use AVX-512.</summary>
internal readonly struct Avx512Vector(Vector512<float> floats) : IFloatVector<Avx512Vector>
{
    private readonly Vector512<float> floats = floats;

    public static bool IsAccelerated => Vector512.IsHardwareAccelerated;

    public static int Count => Vector512<float>.Count;

    public float Sum => Vector512.Sum(floats);

    public static Avx512Vector operator +(Avx512Vector a, Avx512Vector b) => new(a.floats + b.floats);

    public static Avx512Vector operator -(Avx512Vector a, Avx512Vector b) => new(a.floats - b.floats);

    public static Avx512Vector operator *(Avx512Vector a, Avx512Vector b) => new(a.floats * b.floats);

    public static Avx512Vector Broadcast(float value) => new(Vector512.Create(value));

    public static Avx512Vector MultiplyAdd(Avx512Vector a, Avx512Vector b, Avx512Vector c) =>
        new(Vector512.MultiplyAddEstimate(a.floats, b.floats, c.floats));

    public static Avx512Vector Max(Avx512Vector a, Avx512Vector b) => new(Vector512.MaxNative(a.floats, b.floats));

    public static Avx512Vector AtLeastZero(Avx512Vector a) => new(Vector512.MaxNative(Vector512<float>.Zero, a.floats));

    public static Avx512Vector WherePositive(Avx512Vector test, Avx512Vector then, Avx512Vector otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.GreaterThan(test.floats, Vector512<float>.Zero), then.floats, otherwise.floats));
}

/// <summary>A <see cref="Vector{T}"/>, whose width the runtime chooses: AVX2 or SSE on x64, and NEON on Arm.</summary>
internal readonly struct NativeVector(Vector<float> floats) : IFloatVector<NativeVector>
{
    private readonly Vector<float> floats = floats;

    public static int Count => Vector<float>.Count;

    public float Sum => Vector.Sum(floats);

    public static NativeVector operator +(NativeVector a, NativeVector b) => new(a.floats + b.floats);

    public static NativeVector operator -(NativeVector a, NativeVector b) => new(a.floats - b.floats);

    public static NativeVector operator *(NativeVector a, NativeVector b) => new(a.floats * b.floats);

    public static NativeVector Broadcast(float value) => new(Vector.Create(value));

    public static NativeVector MultiplyAdd(NativeVector a, NativeVector b, NativeVector c) =>
        new(Vector.MultiplyAddEstimate(a.floats, b.floats, c.floats));

    public static NativeVector Max(NativeVector a, NativeVector b) => new(Vector.MaxNative(a.floats, b.floats));

    public static NativeVector AtLeastZero(NativeVector a) => new(Vector.MaxNative(Vector<float>.Zero, a.floats));

    public static NativeVector WherePositive(NativeVector test, NativeVector then, NativeVector otherwise) =>
        new(Vector.ConditionalSelect(Vector.GreaterThan(test.floats, Vector<float>.Zero), then.floats, otherwise.floats));
}
