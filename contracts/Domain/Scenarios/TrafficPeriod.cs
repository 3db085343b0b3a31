namespace CwPipeline.Domain.Scenarios;

/// <summary>Inside the window, driving takes this many times as long. Where windows overlap, the larger factor holds.</summary>
public sealed record TrafficPeriod(OpenWindow Between, double Factor);
