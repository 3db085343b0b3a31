namespace CwPipeline.Ingestion.Replanning;

/// <summary>What a dispatcher reports. A time is one of the day, as in 11:30, or a whole one in ISO 8601.</summary>
/// <param name="At">From when orders may change.</param>
/// <param name="EveryTruck">Seek the most profit, and not the fewest changed orders.</param>
internal sealed record ReplanRequest(
    string At,
    IReadOnlyList<Breakdown>? Breakdowns = null,
    IReadOnlyList<Closure>? Closures = null,
    IReadOnlyList<TonnageChange>? Tonnages = null,
    bool EveryTruck = false);

/// <param name="Since">When it stopped, if that was before the replan.</param>
internal sealed record Breakdown(string Truck, string? Since = null);

/// <param name="From">By default, the time of the replan.</param>
/// <param name="Until">By default, it does not open again that day.</param>
internal sealed record Closure(string Site, string? From = null, string? Until = null);

/// <param name="Tonnes">The new total for the day, with what has been moved already.</param>
/// <param name="Material">Needed only if the site has several.</param>
internal sealed record TonnageChange(string Site, double Tonnes, string? Material = null);
