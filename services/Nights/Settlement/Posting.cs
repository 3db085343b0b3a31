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
/// <param name="BookedOn">The date on whose statement it is: its own, or the first open one if that had been closed.</param>
/// <param name="Held">How many of the date's tickets are held afterwards.</param>
internal sealed record Posting(
    long Number, DateOnly Date, DateOnly BookedOn, DateTimeOffset At, string? By, StoredTerms Terms, IReadOnlyList<TicketEntry> Tickets,
    IReadOnlyList<ChargeEntry> Charges, int Held)
{
    /// <summary>The ticket files, as they were sent.</summary>
    public string? FilesId { get; init; }

    /// <summary>A <see cref="DayTracks"/>.</summary>
    public string? TracksId { get; init; }

    /// <summary>Whether this is the ticket's first entry.</summary>
    public bool Enters(TicketEntry entry) => entry.Reference.StartsWith($"{Number}-", StringComparison.Ordinal);

    public Amounts Change() => Amounts.Sum(Tickets.Select(entry => entry.Change()).Concat(Charges.Select(entry => entry.Change())));

    public PostingRow Row(string id) => new(Number, Date, BookedOn, id, Tickets.Count + Charges.Count, Held);

    public byte[] NumberHashes() => MemoryMarshal.AsBytes<ulong>([.. Tickets.Select(entry => entry.Ticket.NumberHash())]).ToArray();
}

internal sealed record PostingRow(long Number, DateOnly Date, DateOnly BookedOn, string Id, int Entries, int Held);

/// <summary>The documents of a <see cref="DayTerms"/>.</summary>
internal sealed record StoredTerms(string ScenarioId, string RoadsId, string SchemeId, string? PlanId)
{
    public async Task<DayTerms> Load(IDocumentReader documents) => new(
        await documents.Get<Scenario>(ScenarioId), await documents.Get<RoadTable>(RoadsId), await documents.Get<Scheme>(SchemeId),
        PlanId is null ? null : await documents.Get<Plan>(PlanId));
}

internal sealed record DayTracks(IReadOnlyList<SampledTrack> Trucks);
