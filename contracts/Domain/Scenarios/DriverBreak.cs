namespace CwPipeline.Domain.Scenarios;

/// <summary>
/// Every driver rests this long, unbroken and wholly inside the window. Rest is the time at a site after service, all the time at
/// a charger, and the time before the first leg and after the last.
/// </summary>
/// <param name="Between">It opens at the first such time of day from the start of the shift on.</param>
public sealed record DriverBreak(double Minutes, OpenWindow Between);
