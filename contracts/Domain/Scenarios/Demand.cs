namespace CwPipeline.Domain.Scenarios;

/// <summary>Tonnes to remove from a production site, or to bring to a backfill site.</summary>
public sealed record Demand(string Site, string Material, double Tonnes)
{
    public const string DefaultMaterial = "mixed";
}
