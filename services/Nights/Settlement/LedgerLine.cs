using CwPipeline.Core.Settlement;
using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Nights.Settlement;

/// <summary>One entry of a posting, with whose statements it is on. Either its ticket or its charge is set.</summary>
/// <param name="Facility">Null for a charge, and for a load to a site that is no facility.</param>
internal sealed record LedgerLine(Posting Posting, TicketEntry? Ticket, ChargeEntry? Charge, string? Facility)
{
    public string? Fleet => Ticket?.Fleet ?? Charge?.Fleet;

    /// <summary>Null for a truck that is in no fleet, and empty for a fleet that names no carrier.</summary>
    public string? Carrier => Fleet is null ? null : Ticket?.Carrier ?? Charge?.Carrier ?? "";

    public Amounts Change => Ticket?.Change() ?? Charge!.Change();

    public IEnumerable<Party> Parties => new[] { (Kind: PartyKind.Carrier, Name: Carrier), (Kind: PartyKind.Facility, Name: Facility) }
        .Where(party => party.Name is not null).Select(party => new Party(party.Kind, party.Name!));

    /// <summary>What a posting adds to each statement.</summary>
    public static List<PartyTotal> TotalsOf(Posting posting, Scenario day) =>
        PartyTotal.Merge(Of(posting, day).SelectMany(line => line.Parties, (line, party) => new PartyTotal(party, line.Change)));

    public static async Task<List<LedgerLine>> Of(Posting posting, IDocumentReader documents) =>
        Of(posting, await documents.Get<Scenario>(posting.Terms.ScenarioId));

    public static List<LedgerLine> Of(Posting posting, Scenario day)
    {
        var facilities = day.Sites.Where(site => site.Kind == SiteKind.Facility).Select(site => site.Id).ToHashSet();
        return
        [
            .. posting.Tickets.Select(entry =>
                new LedgerLine(posting, entry, null, facilities.Contains(entry.Ticket.Site) ? entry.Ticket.Site : null)),
            .. posting.Charges.Select(entry => new LedgerLine(posting, null, entry, null)),
        ];
    }
}
