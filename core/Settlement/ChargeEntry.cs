using System.Text.Json.Serialization;

namespace CwPipeline.Core.Settlement;

internal enum DistanceSource
{
    /// <summary>The roads from the depot, through the truck's tickets, and back.</summary>
    Roads,
    Trace,
}

/// <summary>A diesel truck's charge for one day. It replaces the truck's earlier entry for that day, whose figures it repeats.</summary>
internal sealed record ChargeEntry(
    string Truck, string Fleet, string? Carrier, DistanceSource Source, decimal Km, decimal PerKm, decimal Charge, decimal EarlierKm = 0,
    decimal EarlierCharge = 0)
{
    /// <summary>Why a trace that the truck has is not what it is charged by.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Remark { get; init; }

    /// <summary>What this entry adds to a statement.</summary>
    public Amounts Change() => new(0, 0, 0, 0, 0, Km - EarlierKm, Charge - EarlierCharge);
}
