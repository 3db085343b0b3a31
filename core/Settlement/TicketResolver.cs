using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Settlement;

/// <summary>Makes a weighbridge's ticket into a priced entry: finds its sites, truck and material, and compares it with the orders.</summary>
internal sealed class TicketResolver(DayTerms terms)
{
    private readonly SiteNames sites = new(terms.Day.Sites);
    private readonly IReadOnlyList<string> dayMaterials = terms.Day.Materials();

    private readonly ILookup<(string Truck, string To), Order> loads =
        (terms.Orders?.Orders ?? []).Where(order => order.Tonnes > 0).ToLookup(order => (order.Truck, order.To));

    private readonly NameIndex materials = new(
        [.. terms.Day.Materials(), .. terms.Day.Sites.SelectMany(site => site.Accepts), .. terms.Scheme.Fees.Select(fee => fee.Material)]);

    /// <returns>An entry that has no reference yet, and has not been judged.</returns>
    public IncomingTicket Resolve(Ticket given)
    {
        var (truck, site) = (terms.Trucks.Find(given.Truck), sites.Find(given.Site, SiteKind.Facility));
        var from = given.From is null ? null : sites.Find(given.From, SiteKind.Production);
        var order = loads[(truck?.Name ?? "", site?.Id ?? "")].Where(load => from is null || load.From == from.Id)
            .MinBy(load => (load.Arrive - given.Time).Duration());
        var ticket = given with { Truck = truck?.Name ?? given.Truck, Site = site?.Id ?? given.Site, From = from?.Id };
        var candidates = given.Material is { } named ? [materials.FindOrAdd(named)]
            : order?.Material is { } ordered ? [ordered]
            : Likely(site, from, truck is null ? [] : terms.Fleets[truck.Fleet].Carries);

        // A doubt about the material never costs the city.
        ticket = candidates.Select(material => ticket with { Material = material })
            .MinBy(each => candidates.Count == 1 ? 0 : terms.Pricer.Price(each, truck?.Fleet)?.Subsidy ?? 0)!;
        if (site is null)
        {
            ticket = ticket.WithFlaw(HoldReason.Incomplete, $"The site {InputText.Quote(given.Site)} is not in the sites table.");
        }

        var entry = new TicketEntry("", ticket, TicketStatus.Paid)
        {
            Fleet = truck?.Fleet,
            Carrier = truck is null ? null : terms.Fleets[truck.Fleet].Carrier,
            Price = terms.Pricer.Price(ticket, truck?.Fleet),
            OrderedFrom = from is null && terms.Sites.ContainsKey(order?.From ?? "") ? order!.From : null,
            Remarks = site is null || given.IsCancellation() ? [] : Remarks().ToArray(),
        };
        return new IncomingTicket(terms.Day.Date, entry, NamesMaterial: given.Material is not null);

        IEnumerable<string> Remarks()
        {
            if (given.Deducted > 0)
            {
                yield return $"The weighbridge deducts {given.Deducted:0.###} t, which is not paid for.";
            }

            if (given.From is not null && from is null)
            {
                yield return $"It came from {InputText.Quote(given.From)}, which is not in the sites table.";
            }

            if (truck is not null && from is null && terms.Pricer.PaysBonusTo(truck.Fleet))
            {
                yield return "It earns no bonus, since it does not say which site the load came from.";
            }

            if (candidates.Count > 1)
            {
                yield return "It names no material, so it is priced as the one that earns least.";
            }

            if (truck is { IsOutOfService: true })
            {
                yield return "The truck is listed as out of service on this date.";
            }

            if (truck is not null && terms.Orders is not null && order is null)
            {
                yield return "The truck's orders hold no such load.";
            }
        }
    }

    private List<string> Likely(Site? site, Site? from, IReadOnlyList<string> carried)
    {
        var sent = terms.DemandAt[from?.Id ?? ""].Select(row => row.Material).ToList() is [_, ..] own ? own : [.. dayMaterials];
        return sent.FindAll(each => site is not null && terms.Takes(site, each) && IsCarried(each)) is [_, ..] fit ? fit
            : sent is [var first, ..] ? [first]
            : [.. (site?.Accepts is [_, ..] accepted ? accepted : carried).Where(IsCarried).DefaultIfEmpty(Demand.DefaultMaterial)];

        bool IsCarried(string material) => carried is [] || carried.Contains(material);
    }
}

/// <param name="NamesMaterial">False if its material was assumed.</param>
internal sealed record IncomingTicket(DateOnly Date, TicketEntry Entry, bool NamesMaterial);
