namespace CwPipeline.Core;

/// <summary>What a dispatcher reports. A time is one of the day, as in 11:30, or a whole one in ISO 8601.</summary>
/// <param name="At">From when orders may change.</param>
/// <param name="EveryTruck">Seek the most profit, and not the fewest changed orders.</param>
public sealed record ReplanRequest(
    string At,
    IReadOnlyList<Breakdown>? Breakdowns = null,
    IReadOnlyList<Closure>? Closures = null,
    IReadOnlyList<TonnageChange>? Tonnages = null,
    bool EveryTruck = false)
{
    /// <summary>They hold for legs that leave at or after <see cref="At"/>.</summary>
    public IReadOnlyList<DeclaredBan>? Bans { get; init; }
}

/// <summary>A truck that drives no more today.</summary>
/// <param name="Truck">Its name in the orders, which is its plate if its fleet lists its trucks.</param>
/// <param name="Since">When it stopped, if that was before the replan.</param>
public sealed record Breakdown(string Truck, string? Since = null)
{
    /// <summary>Whether the load of its last begun leg is still on board. That leg is then taken back, and the load is planned again.</summary>
    public bool Undelivered { get; init; }
}

/// <summary>A site that takes no trucks for a time.</summary>
/// <param name="From">By default, the time of the replan.</param>
/// <param name="Until">By default, it does not open again that day.</param>
public sealed record Closure(string Site, string? From = null, string? Until = null);

/// <summary>A production or backfill site whose demand has changed.</summary>
/// <param name="Tonnes">The new total for the day, with what has been moved already.</param>
/// <param name="Material">Needed only if the site has several.</param>
public sealed record TonnageChange(string Site, double Tonnes, string? Material = null);

/// <summary>A ban on driving, in the words of a row of <c>bans.csv</c>. A part that is left out means all.</summary>
/// <param name="Hours">One or more windows, as in 07:00-09:00 17:00-19:00.</param>
/// <param name="Power">diesel or electric.</param>
public sealed record DeclaredBan(string? Hours = null, string? Zone = null, string? Fleet = null, string? Power = null);
