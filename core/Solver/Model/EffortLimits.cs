namespace CwPipeline.Core.Solver.Model;

/// <summary>
/// How hard the solver works on a model. Batteries put whole tours among the LP's columns, and column generation tails off slowly,
/// so such a model gets looser limits.
/// </summary>
/// <param name="Tolerance">The relative duality gap at which the relaxation counts as solved.</param>
/// <param name="WorkAtFullTolerance">After this much work the relaxation settles for a looser tolerance. Only a city needs more.</param>
/// <param name="EpochsToRestart">For the relaxation from which a dive tries its first payload class again.</param>
/// <param name="EpochsToCompare">For the relaxation that judges such an attempt.</param>
/// <param name="IteratingPerPricing">
/// Pricing a city takes longer than an epoch, so a dive waits until this many times its work has gone into iterating. With batteries it
/// cannot wait, since each fixed tour rules out many columns.
/// </param>
internal sealed record EffortLimits(double Tolerance, long WorkAtFullTolerance, int EpochsToRestart, int EpochsToCompare, int IteratingPerPricing)
{
    public const int MaxEpochs = 80;

    public static EffortLimits WithoutBatteries { get; } = new(1e-4, long.MaxValue, 8, 14, 2);

    public static EffortLimits WithBatteries { get; } = new(2e-4, 700_000_000, 6, 14, 0);
}
