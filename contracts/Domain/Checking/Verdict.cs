using CwPipeline.Domain.Plans;

namespace CwPipeline.Domain.Checking;

/// <summary>One breach of one rule.</summary>
public sealed record Violation(string Rule, string Message);

/// <param name="Shortfalls">The demand behind each breach of <see cref="PlanChecker.DemandMet"/>.</param>
public sealed record Verdict(IReadOnlyList<Violation> Violations, IReadOnlyList<Shortfall> Shortfalls, PlanFigures Figures)
{
    public bool IsValid => Violations.Count == 0;

    /// <summary>Whether trucks can drive the plan as it stands, though it may leave demand unserved.</summary>
    public bool IsDrivable => Violations.All(violation => violation.Rule == PlanChecker.DemandMet);
}
