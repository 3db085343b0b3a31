using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Plans;

namespace CwPipeline.Messages;

/// <summary>Asks a solver service for the carrier's best plan under a scheme. Any instance gives the same <see cref="SchemeAnswered"/>.</summary>
/// <param name="Deadline">When to stop searching and return the best plan found.</param>
public sealed record AnswerScheme(string NetworkId, string SchemeId, Goal Goal, Precision Precision, int Seed, DateTimeOffset? Deadline)
{
    /// <summary>Set to solve with an exact engine.</summary>
    public EngineChoice? Engine { get; init; }

    /// <summary>Set to have a relaxed answer come with the certificate of its bound.</summary>
    public bool WantsCertificate { get; init; }

    /// <summary>Set to solve the relaxation less closely. That is enough to compare schemes by their pollution, but not by their profit.</summary>
    public bool IsEstimate { get; init; }
}

/// <summary>An exact engine: a general integer-programming solver that can be run on the carrier's problem.</summary>
public enum Engine
{
    Scip,
    Highs,
    CpSat,
    Gurobi,
}

/// <summary>Which exact engine is to solve the full time-space model, and how it starts.</summary>
/// <param name="IsCold">True to start it with no plan; false to warm-start it from the built-in solver's plan.</param>
public sealed record EngineChoice(Engine Engine, bool IsCold);

/// <summary>A solver's reply to <see cref="AnswerScheme"/>.</summary>
/// <param name="Footprint">The plan's totals. For a replan, they cover only the tours that were planned again.</param>
/// <param name="PlanId">Null for <see cref="Precision.Relaxed"/>, which gives no plan.</param>
/// <param name="CertificateId">The certificate of a bound on the goal. Null for a replan, and for the relaxed answers in a fee search.</param>
public sealed record SchemeAnswered(Footprint Footprint, string? PlanId, string? CertificateId)
{
    /// <summary>The exact engine's result, if one was run.</summary>
    public EngineVerdict? Engine { get; init; }

    /// <summary>Pairs this answer's bound with a plan.</summary>
    /// <param name="other">An answer under the same scheme, whose plan is used. By default, this answer's own plan is.</param>
    public BoundedPlan Bounding(SchemeAnswered? other = null) => new((other ?? this).PlanId!, CertificateId) { Engine = Engine };
}

/// <summary>The solver's objective: maximise <c>ProfitWeight × profit − PollutionPrice × pollution</c>.</summary>
public sealed record Goal(double ProfitWeight, double PollutionPrice)
{
    public static Goal MostProfit { get; } = new(1, 0);

    /// <summary>The least pollution regardless of profit: the high-point problem of bilevel optimisation.</summary>
    public static Goal LeastPollution { get; } = new(0, 1);
}

/// <summary>How thoroughly the carrier's problem is solved.</summary>
public enum Precision
{
    /// <summary>The linear relaxation, which allows fractions of trucks. It is quick, and enough to compare schemes.</summary>
    Relaxed,

    /// <summary>An integer plan with little effort spent on improving it, for a search that needs many.</summary>
    QuickWholeTrucks,

    /// <summary>An integer plan at full effort.</summary>
    WholeTrucks,
}
