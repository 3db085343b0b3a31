using CwPipeline.Core;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Nights.Record;

/// <summary>One thing that a person has added to a date: a ban, a dispatcher's report or edit, or the withdrawal of a feed.</summary>
/// <param name="Number">From 1, over all dates.</param>
/// <param name="By">Null if nobody was named, as is possible until access is set up.</param>
internal sealed record Fact(int Number, DateOnly Date, string? By, DateTimeOffset AddedAt)
{
    /// <summary>The kind of document as which release 0.2.0 stored a ban. It reads as a fact.</summary>
    public const string BanKind = "AddedBan";

    public Ban? Ban { get; init; }

    /// <summary>One, or for an edit one for each of its trucks.</summary>
    public IReadOnlyList<Disruption> Disruptions { get => field ?? []; init; }

    /// <summary>The revision whose feed is withdrawn.</summary>
    public int? WithdrawnFeed { get; init; }

    /// <summary>The driver's own report of this breakdown.</summary>
    public string? ReportId { get; init; }

    public LoadMove? Move { get; init; }

    public TruckSwap? Swap { get; init; }

    /// <summary>The orders that an edit replaced, which come back if it is withdrawn in time.</summary>
    public IReadOnlyList<TruckOrders> Replaced { get => field ?? []; init; }

    /// <summary>The replan of release 0.2.0 that held this disruption, before dates had a record.</summary>
    public Guid? InheritedFrom { get; init; }
}

/// <summary>A row of the facts table.</summary>
internal sealed record FactEntry(Fact Fact, DateTimeOffset? WithdrawnAt = null, string? WithdrawnBy = null)
{
    /// <summary>Who last added or withdrew it.</summary>
    public string? ChangedBy => WithdrawnAt is null ? Fact.By : WithdrawnBy;
}

/// <summary>The added bans that a night obeys. Its request names this document, so its audit record covers them.</summary>
internal sealed record NightBans(IReadOnlyList<Fact> Bans);

/// <summary>The same for a revision that changes earlier orders, which obeys facts of every kind.</summary>
internal sealed record ObeyedFacts(IReadOnlyList<Fact> Facts);
