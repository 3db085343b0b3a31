namespace CwPipeline.Domain.Geography;

/// <summary>One drive between two sites, as a GPS trace showed it.</summary>
internal sealed record Trip(string Truck, DateTimeOffset Depart, double Minutes);
