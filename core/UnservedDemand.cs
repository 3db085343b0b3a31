namespace CwPipeline.Core;

/// <summary>Tonnes of one demand row that a plan leaves unmoved.</summary>
/// <param name="Reason">The limit that stands in the way, and what would lift it.</param>
public sealed record UnservedDemand(string Site, string Material, double Tonnes, string Reason);
