using CwPipeline.Domain.Plans;

namespace CwPipeline.Domain.Scenarios;

/// <summary>A day that is planned again part of the way through.</summary>
/// <param name="Earlier">The orders that trucks have followed so far.</param>
/// <param name="At">Legs that left before this stay as they are.</param>
/// <param name="Disruptions">All of the day's, those of earlier replans included.</param>
public sealed record Replan(Plan Earlier, DateTimeOffset At, IReadOnlyList<Disruption> Disruptions)
{
    /// <summary>What the earlier orders left unserved. No truck's orders are changed just to mend that.</summary>
    public IReadOnlyList<Shortfall> Excused { get; init; } = [];

    /// <summary>Whether to seek the most profit, and not to change as few trucks' orders as it can.</summary>
    public bool FreesEveryTruck { get; init; }

    /// <summary>When each truck that has broken down did so.</summary>
    public Dictionary<string, DateTimeOffset> Breakdowns() =>
        Disruptions.Where(change => change.Kind == DisruptionKind.Breakdown).GroupBy(change => change.Subject)
            .ToDictionary(truck => truck.Key, truck => truck.Min(change => change.From));
}

public enum DisruptionKind
{
    Breakdown,
    Closure,
    Tonnage,
}

/// <param name="Subject">The truck that breaks down, or the site.</param>
/// <param name="PlannedAt">The time of the replan that first took it in.</param>
/// <param name="From">When the truck stopped, or the site closes.</param>
public sealed record Disruption(DisruptionKind Kind, string Subject, DateTimeOffset PlannedAt, DateTimeOffset From)
{
    /// <summary>The broken truck's fleet.</summary>
    public string? Fleet { get; init; }

    /// <summary>When a closed site opens again. Null is not today.</summary>
    public DateTimeOffset? Until { get; init; }

    public string? Material { get; init; }

    /// <summary>The site's new total for the day.</summary>
    public double? Tonnes { get; init; }

    /// <summary>The total that was reported, if more than that had been moved already. <see cref="Tonnes"/> is then what had.</summary>
    public double? TonnesReported { get; init; }

    /// <summary>Whether a truck that comes to the site at this time finds it closed by this.</summary>
    public bool Closes(string site, DateTimeOffset time) => Kind == DisruptionKind.Closure && Subject == site && time >= From && !(time >= Until);
}
