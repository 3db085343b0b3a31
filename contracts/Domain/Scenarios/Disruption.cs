namespace CwPipeline.Domain.Scenarios;

/// <summary>What has happened to a day since it was planned, or what a dispatcher has decided for it.</summary>
public enum DisruptionKind
{
    Breakdown,
    Closure,
    Tonnage,
    Ban,

    /// <summary>Every road is slower, as in snow.</summary>
    Slowdown,

    /// <summary>A truck keeps its orders.</summary>
    Pin,

    /// <summary>A truck's orders were changed by hand. Later replans keep them, as under a pin.</summary>
    Edit,
}

/// <summary>One fact that a replan obeys.</summary>
/// <param name="Subject">
/// The truck of a breakdown, a pin or an edit; the site of a closure or a tonnage; the zone of a ban, if any. Otherwise it is empty.
/// </param>
/// <param name="PlannedAt">The time of the first replan that took it into account.</param>
/// <param name="From">When the truck stopped, the site closes, or the roads become slow.</param>
public sealed record Disruption(DisruptionKind Kind, string Subject, DateTimeOffset PlannedAt, DateTimeOffset From)
{
    /// <summary>The truck's fleet.</summary>
    public string? Fleet { get; init; }

    /// <summary>When a closed site opens again, or the roads are clear. Null if that is not today.</summary>
    public DateTimeOffset? Until { get; init; }

    /// <summary>The material whose tonnage changed.</summary>
    public string? Material { get; init; }

    /// <summary>The site's new total for the day.</summary>
    public double? Tonnes { get; init; }

    /// <summary>Set if the reported total was less than had already been moved. <see cref="Tonnes"/> then holds the tonnes moved.</summary>
    public double? TonnesReported { get; init; }

    /// <summary>The total in the demand table that this one replaces.</summary>
    public double? TonnesBefore { get; init; }

    /// <summary>The ban that was declared. It holds for legs that leave at or after <see cref="PlannedAt"/>.</summary>
    public Ban? Ban { get; init; }

    /// <summary>How many times as long a leg takes if it leaves during a slowdown.</summary>
    public double? Factor { get; init; }

    /// <summary>Whether the broken truck has its last load on board, though by the clock it would have unloaded.</summary>
    public bool IsUndelivered { get; init; }

    /// <summary>Whether this disruption is a closure of that site, in effect at that time.</summary>
    public bool Closes(string site, DateTimeOffset time) => Kind == DisruptionKind.Closure && Subject == site && HoldsAt(time);

    /// <summary>Whether both say the same, though different replans have taken them in.</summary>
    internal bool IsSameFact(Disruption other) =>
        (Kind, Subject, From, Until, Factor, Material) == (other.Kind, other.Subject, other.From, other.Until, other.Factor, other.Material);

    internal bool HoldsAt(DateTimeOffset time) => time >= From && !(time >= Until);
}
