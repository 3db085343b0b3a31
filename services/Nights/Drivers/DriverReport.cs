using System.Text.Json.Serialization;

namespace CwPipeline.Nights.Drivers;

internal enum ReportKind
{
    Accept,
    Load,
    Drop,

    /// <summary>A stop with nothing to load or drop, as at a charger or the depot.</summary>
    Stop,
    Breakdown,

    /// <summary>Takes back a mistaken tap.</summary>
    Undo,
    Decline,

    /// <summary>A site has refused to load or unload the truck.</summary>
    TurnedAway,
    Late,

    /// <summary>No tap: a dispatcher has revoked the truck's link. The number of these is the generation of the link that works.</summary>
    Revoke,
}

/// <summary>One tap on a driver's page. It is stored as JSON, so the names of its properties are fixed.</summary>
/// <param name="Id">Made by the phone, so that a report which is sent again is recognised.</param>
/// <param name="At">When the driver tapped, by the server's clock.</param>
internal sealed record DriverReport(string Id, string Truck, ReportKind Kind, DateTimeOffset At)
{
    /// <summary>For an acceptance or a decline, the <see cref="DriverLog.Digest"/> of the orders that the driver saw.</summary>
    public string? Digest { get; init; }

    /// <summary>For a mark, a turning away or a delay, the task as the driver saw it. A replan may have changed it since.</summary>
    public StopTask? Task { get; init; }

    /// <summary>For an undo, the id of the mistaken report.</summary>
    public string? Undoes { get; init; }

    /// <summary>For a delay, when the driver expects to be done at the stop. Unlike minutes, a time means the same after a replan.</summary>
    public DateTimeOffset? ExpectedAt { get; init; }

    /// <summary>For a revocation, the dispatcher's name, if it is known.</summary>
    public string? By { get; init; }

    /// <summary>When it reached the store. It has a column of its own.</summary>
    [JsonIgnore]
    public DateTimeOffset ReceivedAt { get; init; }

    /// <summary>Whether it says that its <see cref="Task"/> is done.</summary>
    [JsonIgnore]
    public bool IsMark => Kind is ReportKind.Load or ReportKind.Drop or ReportKind.Stop;
}
