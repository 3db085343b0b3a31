namespace CwPipeline.Platform.Access;

/// <summary>What a driver's link opens: one truck's day. It names no run, so a printed link outlives every replan.</summary>
internal sealed record DriverLink(DateOnly Date, string Truck);
