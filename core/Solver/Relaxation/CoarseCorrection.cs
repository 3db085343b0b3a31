using System.Numerics;
using System.Runtime.CompilerServices;
using CwPipeline.Core.Solver.Model;

namespace CwPipeline.Core.Solver.Relaxation;

/// <summary>
/// A coarse-grid correction to the dual step, as in multigrid. When a fleet's time gains in value, all its potentials must rise in proportion
/// to g(t), the share of the shift that is left. Row by row that takes thousands of iterations, and overshoots. So each fleet also takes one
/// step along g: π ← π + σ (g · imbalance) g, with σ = <see cref="StepShare"/> / Σ τ (g · column)².
/// </summary>
internal sealed class CoarseCorrection
{
    /// <summary>This step adds to the rows' own, so it gets only a part of what would be stable alone. Above 1 the iteration diverges.</summary>
    private const float StepShare = 0.3f;

    private readonly CarrierModel model;
    private readonly float[] squaredNorms;
    private readonly Vector<float>[] residuals;

    public CoarseCorrection(CarrierModel model, int width)
    {
        (this.model, Direction) = (model, new AlignedMatrix(1, width));
        (squaredNorms, residuals, Moves) = (new float[model.FleetCount], new Vector<float>[model.FleetCount], new float[model.FleetCount]);
        for (var time = 0; time < model.Horizon; time++)
        {
            Direction.All[time] = 1 - (float)time / model.Horizon;
        }
    }

    /// <summary>g, by time.</summary>
    public AlignedMatrix Direction { get; }

    /// <summary>By fleet, the multiple of g that the last <see cref="Step"/> adds to the potentials.</summary>
    public float[] Moves { get; }

    public void Clear() => Array.Clear(squaredNorms);

    /// <summary>Counts a leg's columns towards the step size. On most legs g nearly cancels, but a depot has no potential.</summary>
    /// <param name="primalSteps">The sum of their step sizes τ.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddColumns(in Link link, float primalSteps)
    {
        var coefficient = link.LeavesDepot || link.GoesHome ? 1 : (float)link.Lead / model.Horizon;
        squaredNorms[link.Fleet] += primalSteps * coefficient * coefficient;
    }

    /// <param name="weighted">g × imbalance at one of the fleet's nodes. The lanes are added up later.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddResidual(int fleet, Vector<float> weighted) => residuals[fleet] += weighted;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(Halpern halpern)
    {
        for (var fleet = 0; fleet < Moves.Length; fleet++)
        {
            Moves[fleet] = squaredNorms[fleet] > 0 ? (float)halpern.Next(0, StepShare / squaredNorms[fleet] * Vector.Sum(residuals[fleet]), 0) : 0;
            residuals[fleet] = Vector<float>.Zero;
        }
    }
}
