namespace CwPipeline.Messages;

/// <summary>The parameters of the paper's particle swarm. The defaults are those of its section 5.1.</summary>
public sealed record SwarmSettings
{
    /// <summary>K.</summary>
    public int Particles { get; set; } = 40;

    /// <summary>G.</summary>
    public int Rounds { get; set; } = 20;

    /// <summary>ω₀.</summary>
    public double Inertia { get; set; } = 0.8;

    /// <summary>ω₁.</summary>
    public double Cognitive { get; set; } = 0.1;

    /// <summary>ω₂.</summary>
    public double Social { get; set; } = 0.1;

    /// <summary>M.</summary>
    public int ArchiveSize { get; set; } = 200;

    /// <summary>m: the archive's grid has m × m cells.</summary>
    public int GridSize { get; set; } = 10;

    /// <summary>p_m.</summary>
    public double PerturbOdds { get; set; } = 0.2;

    /// <summary>G′: the rounds without change after which particles are perturbed.</summary>
    public int PerturbAfter { get; set; } = 3;

    /// <summary>σ, as a share of the fee range.</summary>
    public double PerturbRange { get; set; } = 0.2;

    /// <summary>ε₁: a smaller relative change counts as none.</summary>
    public double StopTolerance { get; set; } = 0.001;

    /// <summary>The rounds without change after which it stops. The paper's text says one, which would rule out any perturbation.</summary>
    public int StopAfter { get; set; } = 10;

    /// <summary>Whether particles are judged on whole trucks, as in the paper, or on the far quicker relaxation.</summary>
    public bool WholeTrucks { get; set; }
}
