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
    /// <summary>The value of <see cref="At"/> that means, for a stored night, as soon as orders can still change.</summary>
    internal const string Now = "now";

    /// <summary>They hold for legs that leave at or after <see cref="At"/>.</summary>
    public IReadOnlyList<DeclaredBan>? Bans { get; init; }

    public IReadOnlyList<Slowdown>? Slowdowns { get; init; }

    public IReadOnlyList<Delay>? Delays { get; init; }

    /// <summary>The trucks whose orders this replan and later ones must keep.</summary>
    public IReadOnlyList<string>? Pins { get; init; }

    /// <summary>An edit by hand. Both of its trucks are pinned from then on.</summary>
    public LoadMove? Move { get; init; }

    /// <inheritdoc cref="Move"/>
    public TruckSwap? Swap { get; init; }

    /// <summary>
    /// What no longer holds, or never did: numbers from a stored night's log, or else places in the scenario's disruptions, from 1.
    /// </summary>
    public IReadOnlyList<int>? Withdrawn { get; init; }
}

/// <summary>A truck that drives no more today.</summary>
/// <param name="Truck">Its name in the orders, which is its plate if its fleet lists its trucks.</param>
/// <param name="Since">When it stopped, if that was before the replan.</param>
public sealed record Breakdown(string Truck, string? Since = null)
{
    /// <summary>Whether its last load is still on board, though by the clock it had been unloaded. That load is planned again.</summary>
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

/// <summary>Every road is slow from the time of the replan, as in snow.</summary>
/// <param name="Factor">How many times as long a leg takes, as in 1.5.</param>
/// <param name="Until">By default, for the rest of the day.</param>
public sealed record Slowdown(double Factor, string? Until = null);

/// <summary>A truck that is this late at its next stop.</summary>
public sealed record Delay(string Truck, int Minutes);

/// <summary>Gives a load that has not begun to another truck.</summary>
/// <param name="Leg">The loaded leg's number in the orders of <paramref name="Truck"/>.</param>
/// <param name="WholeRun">Whether the loads in a row with it, from the same site, go too.</param>
public sealed record LoadMove(string Truck, int Leg, string To, bool WholeRun = false);

/// <summary>Exchanges all of two trucks' loads that have not begun. One of them may be a spare.</summary>
public sealed record TruckSwap(string Truck, string With);
