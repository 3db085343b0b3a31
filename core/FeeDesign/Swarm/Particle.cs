using CwPipeline.Messages;

namespace CwPipeline.Core.FeeDesign.Swarm;

/// <summary>An evaluated scheme with the paper's two objectives: pollution (F₁) and outlay (F₂).</summary>
/// <param name="Violation">Zero if feasible. Otherwise the money by which it breaks the limits, or the largest double if demand is missed.</param>
/// <param name="Outlay">The bonuses paid, less all fees collected.</param>
internal sealed record Position(Trial Trial, double Outlay, double Violation)
{
    public double Pollution => Trial.Pollution;

    public bool Dominates(Position other) => Violation != other.Violation
        ? Violation < other.Violation
        : Pollution <= other.Pollution && Outlay <= other.Outlay && (Pollution < other.Pollution || Outlay < other.Outlay);
}

/// <summary>One member of the swarm. Its coordinates are lever rates (market fee less fee), where the paper's are fees.</summary>
internal sealed class Particle(LeverSet levers, SwarmSettings settings, Random random)
{
    private Position? personalBest;

    public double[] Rates { get; private set; } =
        levers.Round(levers.All.Select(lever => lever.MinRate + lever.Span * random.NextDouble()));

    /// <summary>The paper gives no initial velocity. Up to a fifth of each range lets particles cover the range before they slow down.</summary>
    public double[] Velocity { get; } = [.. levers.All.Select(lever => 0.2 * lever.Span * (2 * random.NextDouble() - 1))];

    /// <summary>If neither the new position nor the personal best dominates, picks at random (Coello, Pulido and Lechuga, 2004).</summary>
    public void UpdatePersonalBest(Position position) =>
        personalBest = personalBest is null || position.Dominates(personalBest) || (!personalBest.Dominates(position) && random.Next(2) == 0)
            ? position
            : personalBest;

    /// <summary>
    /// Updates velocity and position (the paper's equations 28 and 29), may perturb a stalled particle, and reverses its velocity at a
    /// bound (Algorithm 1, line 4).
    /// </summary>
    public void Move(Position leader, bool isStalled)
    {
        var isPerturbed = isStalled && random.NextDouble() < settings.PerturbOdds;
        var moved = new double[Rates.Length];
        foreach (var (at, lever) in levers.All.Index())
        {
            Velocity[at] = settings.Inertia * Velocity[at]
                + settings.Cognitive * random.NextDouble() * (personalBest!.Trial.Rates[at] - Rates[at])
                + settings.Social * random.NextDouble() * (leader.Trial.Rates[at] - Rates[at]);
            moved[at] = Rates[at] + Velocity[at] + (isPerturbed ? settings.PerturbRange * lever.Span * (2 * random.NextDouble() - 1) : 0);
            if (moved[at] < lever.MinRate || moved[at] > lever.MaxRate)
            {
                Velocity[at] = -Velocity[at];
            }
        }

        Rates = levers.Round(moved);
    }
}
