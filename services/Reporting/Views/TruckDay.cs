using System.Text.Json.Serialization;
using CwPipeline.Core.Replanning;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Reporting.Views;

/// <summary>One truck's orders.</summary>
/// <param name="Change">What the last replan did to its orders, if anything. A truck that an earlier one stood down is still withdrawn.</param>
internal sealed record TruckDay(
    string Truck, string Fleet, Power Power, ChangeKind? Change, DateTimeOffset? BrokeDownAt, IReadOnlyList<TruckLeg> Legs)
{
    public string? Driver { get; init; }

    public string? Phone { get; init; }

    public string? Carrier { get; init; }

    public double? BatteryKwh { get; init; }

    /// <summary>Whether a dispatcher has pinned its orders, or made them by hand.</summary>
    public bool IsPinned { get; init; }

    /// <summary>The material that a broken truck still has on board, if any.</summary>
    public string? Holds { get; init; }

    /// <summary>In order of time. A truck that broke down has none after that.</summary>
    public IReadOnlyList<TruckBreak> Breaks { get; init; } = [];

    /// <summary>The site that has turned its load away, if it can drive nowhere from there. Its orders then lack that leg.</summary>
    [JsonIgnore]
    public string? StuckAtGate { get; init; }

    /// <summary>The site where a sound truck must stay, if a replan found it no way home.</summary>
    public string? StrandedAt => BrokeDownAt is null && Legs is [.., { GoesHome: false } last] ? StuckAtGate ?? last.To : null;
}

/// <param name="AfterLeg">The leg at whose end it is taken. Null if it comes before the first leg.</param>
internal sealed record TruckBreak(int? AfterLeg, string Site, DateTimeOffset From, DateTimeOffset Until);
