using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Plans;

namespace CwPipeline.Messages;

/// <summary>Asks any solver how the carrier answers a scheme. The answer does not depend on which solver gives it.</summary>
public sealed record AnswerScheme(string NetworkId, string SchemeId, Goal Goal, Precision Precision, int Seed, DateTimeOffset? Deadline)
{
    public EngineChoice? Engine { get; init; }
}

public enum Engine
{
    Scip,
    Highs,
    CpSat,
    Gurobi,
}

/// <summary>An exact engine, to be given the whole time-space model.</summary>
/// <param name="IsCold">Whether it starts with no plan, and not with ours.</param>
public sealed record EngineChoice(Engine Engine, bool IsCold);

/// <param name="Footprint">For a replan, that of the tours which were planned anew.</param>
/// <param name="PlanId">Null for a relaxed answer.</param>
/// <param name="CertificateId">The prices that bound the goal. Null for a replan, and for the relaxed answers of a search.</param>
public sealed record SchemeAnswered(Footprint Footprint, string? PlanId, string? CertificateId)
{
    public EngineVerdict? Engine { get; init; }

    /// <summary>A plan under the same scheme, with this answer's bound. By default, its own.</summary>
    public BoundedPlan Bounding(SchemeAnswered? other = null) => new((other ?? this).PlanId!, CertificateId) { Engine = Engine };
}

/// <summary>Maximise <c>ProfitWeight × profit − PollutionPrice × pollution</c>.</summary>
public sealed record Goal(double ProfitWeight, double PollutionPrice)
{
    public static Goal MostProfit { get; } = new(1, 0);

    /// <summary>The high-point problem.</summary>
    public static Goal LeastPollution { get; } = new(0, 1);
}

public enum Precision
{
    /// <summary>Trucks may be split. Quick, and enough to compare schemes.</summary>
    Relaxed,

    /// <summary>Whole trucks with little polish, for a search that asks many times.</summary>
    QuickWholeTrucks,

    WholeTrucks,
}
