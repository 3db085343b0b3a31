using System.Runtime.InteropServices;
using CwPipeline.Core.Gps;
using CwPipeline.Core.Settlement;
using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Nights.Settlement;

/// <summary>What one file, trace or ruling changed in one service date's account. The ledger is the list of these, and only grows.</summary>
/// <param name="Number">From 1, with no gaps.</param>
/// <param name="BookedOn">The date on whose statement it is: its own, unless that had been closed or cannot be right.</param>
/// <param name="Held">How many of the date's tickets are held afterwards.</param>
internal sealed record Posting(
    long Number, DateOnly Date, DateOnly BookedOn, DateTimeOffset At, string? By, StoredTerms Terms, IReadOnlyList<TicketEntry> Tickets,
    IReadOnlyList<ChargeEntry> Charges, int Held)
{
    public const int CurrentFormat = 1;

    /// <summary>In format 0, numbers counted across all weighbridges, fees were rounded by themselves, and rulings had no audit record.</summary>
    public int Format { get; init; }

    /// <summary>The ticket files, as they were sent.</summary>
    public string? FilesId { get; init; }

    /// <summary>A <see cref="DayTracks"/>.</summary>
    public string? TracksId { get; init; }

    /// <summary>Whether this is the ticket's first entry.</summary>
    public bool Enters(TicketEntry entry) => entry.Reference.StartsWith($"{Number}-", StringComparison.Ordinal);

    /// <summary>Whether its date had been closed. A date that cannot be right is booked on another too.</summary>
    public bool IsLate() => BookedOn > Date && !Tickets.Any(entry => entry.Ticket.Has(HoldReason.BadTime));

    public Amounts Change() => Amounts.Sum(Tickets.Select(entry => entry.Change()).Concat(Charges.Select(entry => entry.Change())));

    public PostingRow Row(string id) => new(Number, Date, BookedOn, id, Tickets.Count + Charges.Count, Held);

    /// <summary>Each entry's <see cref="TicketKey"/>.</summary>
    public byte[] Keys()
    {
        var key = new TicketKey();
        return MemoryMarshal.AsBytes<ulong>([.. Tickets.Select(entry => Format == 0 ? TicketKey.OfNumber(entry.Ticket) : key.Of(entry.Ticket))])
            .ToArray();
    }

    /// <summary>Format 0 kept no flaws, and without one a ticket that it held as a duplicate would be paid at the next review.</summary>
    public void ApplyTo(DayAccount account) => account.Apply(
        Format > 0 ? Tickets : Tickets.Select(entry => entry.Hold is { Reason: HoldReason.Duplicate } hold
            ? entry with { Ticket = entry.Ticket.WithFlaw(hold.Reason, hold.Detail) }
            : entry),
        Charges);
}

internal sealed record PostingRow(long Number, DateOnly Date, DateOnly BookedOn, string Id, int Entries, int Held);

/// <summary>The documents of a <see cref="DayTerms"/>.</summary>
internal sealed record StoredTerms(string ScenarioId, string RoadsId, string SchemeId, string? PlanId)
{
    /// <inheritdoc cref="DayTerms.KnowsDemand"/>
    public bool KnowsDemand { get; init; }

    /// <inheritdoc cref="DayTerms.Materials"/>
    /// <remarks>Null if they are the scenario's.</remarks>
    public IReadOnlyList<string>? Materials { get; init; }

    public async Task<DayTerms> Load(IDocumentReader documents) => new(
        await documents.Get<Scenario>(ScenarioId), await documents.Get<RoadTable>(RoadsId), await documents.Get<Scheme>(SchemeId),
        PlanId is null ? null : await documents.Get<Plan>(PlanId), KnowsDemand)
    {
        Materials = Materials!,
    };
}

internal sealed record DayTracks(IReadOnlyList<SampledTrack> Trucks);
