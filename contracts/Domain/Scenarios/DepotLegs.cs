namespace CwPipeline.Domain.Scenarios;

internal static class DepotLegs
{
    /// <summary>Whether a leg costs, emits and is charged nothing. The checker has its own copy of this rule.</summary>
    public static bool IsFree(this RuleSet rules, SiteKind from, SiteKind to) =>
        rules == RuleSet.Paper && (from == SiteKind.Depot || to == SiteKind.Depot);
}
