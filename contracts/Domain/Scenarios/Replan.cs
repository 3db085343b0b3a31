using CwPipeline.Domain.Plans;

namespace CwPipeline.Domain.Scenarios;

/// <summary>What is needed to plan a day again in mid-shift: the orders so far, and what has disrupted them.</summary>
/// <param name="Earlier">The orders that trucks have followed so far.</param>
/// <param name="At">When the new orders take effect. Legs that had begun by then stay as they are.</param>
/// <param name="Disruptions">All of the day's disruptions, including those of earlier replans.</param>
public sealed record Replan(Plan Earlier, DateTimeOffset At, IReadOnlyList<Disruption> Disruptions)
{
    /// <summary>Demand that the earlier orders already left unserved. No truck's orders are changed just to serve it.</summary>
    public IReadOnlyList<Shortfall> Excused { get; init; } = [];

    /// <summary>True to replan all trucks for the most profit; false to change as few trucks' orders as possible.</summary>
    public bool FreesEveryTruck { get; init; }

    /// <summary>If set, only this carrier's trucks may be sent out or freed to take new orders.</summary>
    public string? Carrier { get; init; }

    /// <summary>
    /// The trucks that were not where their orders put them, at this replan and at earlier ones, oldest first. Any other truck has begun
    /// the legs that were to depart before <see cref="At"/>.
    /// </summary>
    public IReadOnlyList<TruckProgress> Progress { get => field ?? []; init; }

    /// <summary>The time of each breakdown, by truck name.</summary>
    public Dictionary<string, DateTimeOffset> Breakdowns() =>
        Disruptions.Where(change => change.Kind == DisruptionKind.Breakdown).GroupBy(change => change.Subject)
            .ToDictionary(truck => truck.Key, truck => truck.Min(change => change.From));

    /// <summary>The entries of <see cref="Progress"/> that hold for this replan, by truck name.</summary>
    internal Dictionary<string, TruckProgress> CurrentProgress() =>
        Progress.Where(entry => entry.PlannedAt == At).GroupBy(entry => entry.Truck).ToDictionary(truck => truck.Key, truck => truck.Last());
}

/// <summary>How far a truck had really got at a replan: it was early or late, or broke down before it had delivered its load.</summary>
/// <param name="PlannedAt">The time of that replan.</param>
/// <param name="LastLeg">The number of its last leg that stays as it is, whatever its times. Its later legs had not begun.</param>
public sealed record TruckProgress(string Truck, DateTimeOffset PlannedAt, int LastLeg)
{
    /// <summary>Set for a late truck: the first time at which it can leave the site where that leg ends.</summary>
    public DateTimeOffset? ReadyAt { get; init; }
}

/// <summary>What happened during the shift: a truck broke down, a site closed, a site's tonnage changed, or a ban was declared.</summary>
public enum DisruptionKind
{
    Breakdown,
    Closure,
    Tonnage,
    Ban,
}

/// <summary>One event that makes a replan necessary.</summary>
/// <param name="Subject">The name of the truck for a breakdown, and the zone or an empty text for a ban; otherwise the id of the site.</param>
/// <param name="PlannedAt">The time of the first replan that took it into account.</param>
/// <param name="From">When the truck stopped, or the site closes.</param>
public sealed record Disruption(DisruptionKind Kind, string Subject, DateTimeOffset PlannedAt, DateTimeOffset From)
{
    /// <summary>The broken truck's fleet.</summary>
    public string? Fleet { get; init; }

    /// <summary>When a closed site opens again. Null if it stays closed for the rest of the day.</summary>
    public DateTimeOffset? Until { get; init; }

    /// <summary>The material whose tonnage changed.</summary>
    public string? Material { get; init; }

    /// <summary>The site's new total for the day.</summary>
    public double? Tonnes { get; init; }

    /// <summary>Set if the reported total was less than had already been moved. <see cref="Tonnes"/> then holds the tonnes moved.</summary>
    public double? TonnesReported { get; init; }

    /// <summary>The ban that was declared. It holds for legs that leave at or after <see cref="PlannedAt"/>.</summary>
    public Ban? Ban { get; init; }

    /// <summary>Whether this disruption is a closure of that site, in effect at that time.</summary>
    public bool Closes(string site, DateTimeOffset time) => Kind == DisruptionKind.Closure && Subject == site && time >= From && !(time >= Until);
}
