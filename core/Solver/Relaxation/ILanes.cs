using System.Numerics;
using System.Runtime.Intrinsics;

namespace CwPipeline.Core.Solver.Relaxation;

/// <summary>A SIMD vector of floats. The kernel is generic over it, so it is written once and compiled for the widest that the CPU has.</summary>
internal interface ILanes<T>
    where T : struct, ILanes<T>
{
    static abstract int Count { get; }

    float Sum { get; }

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T Of(float value);

    /// <summary>a × b + c.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    static abstract T AtLeastZero(T a);

    /// <summary>Per element: test &gt; 0 ? then : otherwise.</summary>
    static abstract T WherePositive(T test, T then, T otherwise);
}

/// <summary>A 512-bit vector. It needs a type of its own because <see cref="Vector{T}"/> does not use AVX-512.</summary>
internal readonly struct WideLanes(Vector512<float> floats) : ILanes<WideLanes>
{
    private readonly Vector512<float> floats = floats;

    public static bool AreFast => Vector512.IsHardwareAccelerated;

    public static int Count => Vector512<float>.Count;

    public float Sum => Vector512.Sum(floats);

    public static WideLanes operator +(WideLanes a, WideLanes b) => new(a.floats + b.floats);

    public static WideLanes operator -(WideLanes a, WideLanes b) => new(a.floats - b.floats);

    public static WideLanes operator *(WideLanes a, WideLanes b) => new(a.floats * b.floats);

    public static WideLanes Of(float value) => new(Vector512.Create(value));

    public static WideLanes MultiplyAdd(WideLanes a, WideLanes b, WideLanes c) =>
        new(Vector512.MultiplyAddEstimate(a.floats, b.floats, c.floats));

    public static WideLanes AtLeastZero(WideLanes a) => new(Vector512.MaxNative(Vector512<float>.Zero, a.floats));

    public static WideLanes WherePositive(WideLanes test, WideLanes then, WideLanes otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.GreaterThan(test.floats, Vector512<float>.Zero), then.floats, otherwise.floats));
}

/// <summary>A <see cref="Vector{T}"/>, whose width the runtime chooses: AVX2 or SSE on x64, and NEON on Arm.</summary>
internal readonly struct NativeLanes(Vector<float> floats) : ILanes<NativeLanes>
{
    private readonly Vector<float> floats = floats;

    public static int Count => Vector<float>.Count;

    public float Sum => Vector.Sum(floats);

    public static NativeLanes operator +(NativeLanes a, NativeLanes b) => new(a.floats + b.floats);

    public static NativeLanes operator -(NativeLanes a, NativeLanes b) => new(a.floats - b.floats);

    public static NativeLanes operator *(NativeLanes a, NativeLanes b) => new(a.floats * b.floats);

    public static NativeLanes Of(float value) => new(Vector.Create(value));

    public static NativeLanes MultiplyAdd(NativeLanes a, NativeLanes b, NativeLanes c) =>
        new(Vector.MultiplyAddEstimate(a.floats, b.floats, c.floats));

    public static NativeLanes AtLeastZero(NativeLanes a) => new(Vector.MaxNative(Vector<float>.Zero, a.floats));

    public static NativeLanes WherePositive(NativeLanes test, NativeLanes then, NativeLanes otherwise) =>
        new(Vector.ConditionalSelect(Vector.GreaterThan(test.floats, Vector<float>.Zero), then.floats, otherwise.floats));
}
