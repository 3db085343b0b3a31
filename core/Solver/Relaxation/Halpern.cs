using System.Runtime.CompilerServices;

namespace CwPipeline.Core.Solver.Relaxation;

/// <summary>
/// One iteration's weights in reflected Halpern iteration (Lu and Yang, arXiv 2407.16144). With T the primal-dual step and z₀
/// the anchor, z ← w (2 T(z) − z) + (1 − w) z₀, where w = (k + 1) / (k + 2). An epoch ends on T(z), which anchors the next.
/// </summary>
internal readonly struct Halpern(int iteration, bool isLast)
{
    private readonly float weight = (iteration + 1f) / (iteration + 2f);

    public bool IsLast => isLast;

    /// <summary>The previous iteration's w, for the flows: they store 2 T(z) − z, and blend it with the anchor when it is next read.</summary>
    public float PreviousWeight { get; } = iteration / (iteration + 1f);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Next(double current, double stepped, double anchor) => isLast ? stepped : anchor + weight * (2 * stepped - current - anchor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Next<T>(T current, T stepped, T anchor)
        where T : struct, IFloatVector<T> => isLast ? stepped : T.MultiplyAdd(T.Broadcast(weight), stepped + stepped - current - anchor, anchor);
}
