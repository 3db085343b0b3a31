using System.Numerics;
using System.Runtime.CompilerServices;

namespace CwPipeline.Core.Solver.Relaxation;

/// <summary>
/// One iteration's weights in reflected Halpern iteration (Lu and Yang, arXiv 2407.16144). With T the primal-dual step and z₀
/// the anchor, z ← w (2 T(z) − z) + (1 − w) z₀, where w = (k + 1) / (k + 2). An epoch ends on T(z), which anchors the next.
/// </summary>
internal readonly struct Halpern(int iteration, bool isLast)
{
    // The same update, as z ← z + 2w (T(z) − z) + (1 − w) (z₀ − z). With the weights 1 and 0, it is T(z).
    private readonly float ofStep = isLast ? 1 : 2 * (iteration + 1f) / (iteration + 2f);
    private readonly float ofAnchor = isLast ? 0 : 1 / (iteration + 2f);

    public bool IsLast => isLast;

    /// <summary>The previous iteration's w, for the flows: they store 2 T(z) − z, and blend it with the anchor when it is next read.</summary>
    public float PreviousWeight { get; } = iteration / (iteration + 1f);

    /// <param name="step">T(z) − z.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Next(double current, double step, double anchor) => current + ofStep * step + ofAnchor * (anchor - current);

    /// <inheritdoc cref="Next(double, double, double)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<float> Next(Vector<float> current, Vector<float> step, Vector<float> anchor) =>
        Vector.MultiplyAddEstimate(new(ofStep), step, Vector.MultiplyAddEstimate(new(ofAnchor), anchor - current, current));
}
