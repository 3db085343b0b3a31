using CwPipeline.Messages;

namespace CwPipeline.Core.FeeDesign.Swarm;

/// <summary>A scheme with the paper's two objectives: pollution (F₁), and bonuses less total fees (F₂).</summary>
/// <param name="Excess">How far it is from being allowed: zero if it is.</param>
internal sealed record Position(Trial Trial, double Outlay, double Excess)
{
    public double Pollution => Trial.Pollution;

    public bool Dominates(Position that) => Excess != that.Excess
        ? Excess < that.Excess
        : Pollution <= that.Pollution && Outlay <= that.Outlay && (Pollution < that.Pollution || Outlay < that.Outlay);
}

/// <summary>One member of the swarm. It moves in rates, which mirror the fees.</summary>
internal sealed class Particle(LeverSet levers, SwarmSettings settings, Random random)
{
    public const int Decimals = 5;

    private Position? best;

    public double[] Rates { get; private set; } = levers.Round(levers.All.Select(lever => lever.Least + lever.Span * random.NextDouble()), Decimals);

    /// <summary>The paper does not say how fast particles start. Up to a fifth of the range lets them cover it as inertia fades.</summary>
    public double[] Velocity { get; } = [.. levers.All.Select(lever => 0.2 * lever.Span * (2 * random.NextDouble() - 1))];

    /// <summary>Where neither position dominates, a coin decides (Coello, Pulido and Lechuga, 2004).</summary>
    public void Remember(Position position) =>
        best = best is null || position.Dominates(best) || (!best.Dominates(position) && random.Next(2) == 0) ? position : best;

    /// <summary>Equations 28 and 29, then any perturbation, then the repair of Algorithm 1's line 4.</summary>
    public void Move(Position leader, bool isStalled)
    {
        var isPerturbed = isStalled && random.NextDouble() < settings.PerturbOdds;
        var moved = new double[Rates.Length];
        foreach (var (at, lever) in levers.All.Index())
        {
            Velocity[at] = settings.Inertia * Velocity[at]
                + settings.Cognitive * random.NextDouble() * (best!.Trial.Rates[at] - Rates[at])
                + settings.Social * random.NextDouble() * (leader.Trial.Rates[at] - Rates[at]);
            moved[at] = Rates[at] + Velocity[at] + (isPerturbed ? settings.PerturbRange * lever.Span * (2 * random.NextDouble() - 1) : 0);
            if (moved[at] < lever.Least || moved[at] > lever.Most)
            {
                Velocity[at] = -Velocity[at];
            }
        }

        Rates = levers.Round(moved, Decimals);
    }
}
