namespace CwPipeline.Messages;

/// <summary>
/// The parameters of the particle swarm that the paper (arXiv 2504.10955) uses to design fees. The symbols and defaults are those of its
/// section 5.1.
/// </summary>
public sealed record SwarmSettings
{
    /// <summary>The number of particles, K.</summary>
    public int Particles { get; set; } = 40;

    /// <summary>The maximum number of iterations, G.</summary>
    public int Rounds { get; set; } = 20;

    /// <summary>The weight ω₀ of a particle's previous velocity.</summary>
    public double Inertia { get; set; } = 0.8;

    /// <summary>The weight ω₁ of the pull towards a particle's own best position.</summary>
    public double Cognitive { get; set; } = 0.1;

    /// <summary>The weight ω₂ of the pull towards the swarm's best position.</summary>
    public double Social { get; set; } = 0.1;

    /// <summary>The most non-dominated solutions that the archive keeps, M.</summary>
    public int ArchiveSize { get; set; } = 200;

    /// <summary>The size m of the archive's grid, which has m × m cells.</summary>
    public int GridSize { get; set; } = 10;

    /// <summary>The probability of a perturbation, p_m.</summary>
    public double PerturbOdds { get; set; } = 0.2;

    /// <summary>The number of rounds without change after which particles are perturbed, G′.</summary>
    public int PerturbAfter { get; set; } = 3;

    /// <summary>The size σ of a perturbation, as a fraction of the fee range.</summary>
    public double PerturbRange { get; set; } = 0.2;

    /// <summary>The relative change ε₁ below which a round counts as unchanged.</summary>
    public double StopTolerance { get; set; } = 0.001;

    /// <summary>
    /// The number of rounds without change after which the search stops. The paper's text says one, which would rule out any perturbation.
    /// </summary>
    public int StopAfter { get; set; } = 10;

    /// <summary>True to evaluate particles with integer plans, as the paper does; false to use the far quicker linear relaxation.</summary>
    public bool WholeTrucks { get; set; }
}
