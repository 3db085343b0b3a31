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
}

/// <summary>One tap on a driver's page. It is stored as JSON, so the names of its properties are fixed.</summary>
/// <param name="Id">Made by the phone, so that a report which is sent again is recognised.</param>
/// <param name="At">When the driver tapped, by the server's clock.</param>
internal sealed record DriverReport(string Id, string Truck, ReportKind Kind, DateTimeOffset At)
{
    /// <summary>For an acceptance, the <see cref="DriverLog.Digest"/> of the orders that the driver saw.</summary>
    public string? Digest { get; init; }

    /// <summary>For a load, a drop or a stop, the task as the driver saw it. A replan may have changed it since.</summary>
    public StopTask? Task { get; init; }

    /// <summary>For an undo, the id of the mistaken report.</summary>
    public string? Undoes { get; init; }
}
