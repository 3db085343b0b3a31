namespace CwPipeline.Nights.Drivers;

/// <summary>A tap as a phone sends it. A phone's clock may be wrong, so only the difference between its two times is used.</summary>
/// <param name="Id">Up to 64 letters, digits and hyphens. A report whose id has been seen changes nothing.</param>
/// <param name="RunId">The run whose orders the driver was looking at.</param>
/// <param name="Leg">For a mark, a turning away or a delay, the leg that ends at the stop.</param>
/// <param name="Undoes">For an undo, the id of the mistaken report.</param>
/// <param name="Minutes">For a delay, how much later than planned the driver expects to be done at the stop.</param>
internal sealed record DriverReportRequest(
    string Id, ReportKind Kind, Guid RunId, DateTimeOffset TappedAt, DateTimeOffset SentAt, int? Leg = null, string? Undoes = null,
    int? Minutes = null);
