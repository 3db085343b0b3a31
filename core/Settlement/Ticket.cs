using System.Text.Json.Serialization;

namespace CwPipeline.Core.Settlement;

/// <summary>One load, weighed where it was delivered.</summary>
/// <param name="Number">Empty if the row has none, like the truck and the site.</param>
/// <param name="Tonnes">The payable weight, net of deductions. It is 0 if the row has none, and negative on a reversal.</param>
/// <param name="From">Where it was loaded, if the weighbridge recorded that.</param>
/// <param name="File">With <paramref name="Row"/>, where it was read.</param>
internal sealed record Ticket(
    string Number, string Truck, string Site, DateTimeOffset Time, decimal Tonnes, string? From, string? Material, string File, int Row)
{
    /// <summary>If set, <see cref="Time"/> only says which date the ticket is filed under.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool HasNoTime { get; init; }

    /// <summary>The other reading of a local time in the hour that the clocks repeat.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateTimeOffset? OtherTime { get; init; }

    /// <summary>Tonnes that were on the truck and are not paid for, such as water.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public decimal Deducted { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public decimal? Tare { get; init; }

    /// <summary>Whether the row calls itself a reversal, though its weight is not negative.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsMarkedReversal { get; init; }

    /// <summary>What was wrong with it when it came. No later evidence mends these.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<Hold>? Flaws { get; init; }

    public DateTimeOffset? KnownTime() => HasNoTime ? null : Time;

    /// <summary>The tonnes that were on the truck.</summary>
    public decimal Load() => Tonnes + Deducted;

    public Hold? Flaw(HoldReason reason) => Flaws?.FirstOrDefault(flaw => flaw.Reason == reason);

    public bool Has(HoldReason flaw) => Flaw(flaw) is not null;

    public Ticket WithFlaw(HoldReason reason, string detail) => Has(reason) ? this : this with { Flaws = [.. Flaws ?? [], new Hold(reason, detail)] };

    public bool IsReversal() => Tonnes < 0 || IsMarkedReversal;

    /// <summary>Whether the row is marked void, or takes a weight back.</summary>
    public bool IsCancellation() => Tonnes < 0 || Has(HoldReason.Cancelled);

    public string Place() => $"{File}, row {Row}";
}
