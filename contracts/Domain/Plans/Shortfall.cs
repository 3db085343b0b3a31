namespace CwPipeline.Domain.Plans;

/// <summary>Tonnes of one demand row that a plan leaves unmoved.</summary>
public sealed record Shortfall(string Site, string Material, double Tonnes);
