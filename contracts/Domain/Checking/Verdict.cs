using CwPipeline.Domain.Plans;

namespace CwPipeline.Domain.Checking;

/// <summary>One violation of one rule.</summary>
/// <param name="Rule">One of <see cref="PlanChecker.RuleNames"/>.</param>
public sealed record Violation(string Rule, string Message);

/// <summary>The result of checking a plan: the rules that it violates, and its profit and pollution.</summary>
/// <param name="Shortfalls">The unserved tonnes behind each violation of <see cref="PlanChecker.DemandMet"/>.</param>
public sealed record Verdict(IReadOnlyList<Violation> Violations, IReadOnlyList<Shortfall> Shortfalls, PlanFigures Figures)
{
    public bool IsValid => Violations.Count == 0;

    /// <summary>Whether trucks can drive the plan as it stands, though it may leave demand unserved.</summary>
    public bool IsDrivable => Violations.All(violation => violation.Rule == PlanChecker.DemandMet);
}
