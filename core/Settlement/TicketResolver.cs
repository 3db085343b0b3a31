using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Settlement;

/// <summary>Makes a weighbridge's ticket into a priced entry: finds its sites, truck and material, and compares it with the orders.</summary>
internal sealed class TicketResolver(DayTerms terms, TicketPricer pricer, ProblemList problems)
{
    private readonly NameIndex ids = new(terms.Sites.Keys);
    private readonly ILookup<string, Site> byName = terms.Day.Sites.Where(site => site.Name is not null).ToLookup(site => InputText.Key(site.Name!));
    private readonly ILookup<string, string> demand = terms.Day.Demand.ToLookup(row => row.Site, row => row.Material);
    private readonly IReadOnlyList<string> dayMaterials = terms.Day.Materials();

    private readonly ILookup<(string Truck, string To), Order> loads =
        (terms.Orders?.Orders ?? []).Where(order => order.Tonnes > 0).ToLookup(order => (order.Truck, order.To));

    private readonly NameIndex materials = new(
        [.. terms.Day.Materials(), .. terms.Day.Sites.SelectMany(site => site.Accepts), .. terms.Scheme.Fees.Select(fee => fee.Material)]);

    /// <returns>Null if its site is unknown, which is recorded as an error.</returns>
    public TicketEntry? Resolve(Ticket given, string reference)
    {
        if (SiteNamed(given.Site, SiteKind.Facility) is not { } site)
        {
            var cause = $"the site {InputText.Quote(given.Site)} is not in the sites table{ids.Hint(given.Site)}";
            problems.Add(ProblemCode.UnknownName, given.Place(), cause);
            return null;
        }

        var (truck, from) = (terms.Trucks.Find(given.Truck), given.From is null ? null : SiteNamed(given.From, SiteKind.Production));
        var order = loads[(truck?.Name ?? "", site.Id)].Where(load => from is null || load.From == from.Id)
            .MinBy(load => (load.Arrive - given.Time).Duration());
        var ticket = given with { Truck = truck?.Name ?? given.Truck, Site = site.Id, From = from?.Id };
        var candidates = given.Material is { } named ? [materials.FindOrAdd(named)] : order?.Material is { } ordered ? [ordered] : Likely(site, from);

        // A doubt about the material never costs the city.
        ticket = candidates.Select(material => ticket with { Material = material })
            .MinBy(each => truck is null || candidates.Count == 1 ? 0 : pricer.Price(each, truck.Fleet).Subsidy)!;
        return new TicketEntry(reference, ticket, TicketStatus.Paid)
        {
            Fleet = truck?.Fleet,
            Carrier = truck is null ? null : terms.Fleets[truck.Fleet].Carrier,
            Price = truck is null ? null : pricer.Price(ticket, truck.Fleet),
            OrderedFrom = from is null && terms.Sites.ContainsKey(order?.From ?? "") ? order!.From : null,
            Remarks = [.. Remarks()],
        };

        IEnumerable<string> Remarks()
        {
            if (given.From is not null && from is null)
            {
                yield return $"It came from {InputText.Quote(given.From)}, which is not in the sites table.";
            }

            if (truck is not null && from is null && pricer.PaysBonusTo(truck.Fleet))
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

    /// <summary>A facility takes what it lists, and a backfill site what it has asked for that day, if anything.</summary>
    public bool Takes(Site site, string material) => site.Kind == SiteKind.Backfill
        ? !demand.Contains(site.Id) || demand[site.Id].Contains(pricer.PricedAs(material))
        : site.Treats(material);

    /// <summary>Weighbridges give a site's name more often than its id. A place that has two ids has one name, so its kind decides.</summary>
    private Site? SiteNamed(string text, SiteKind usualKind) => ids.Find(text) is { } id ? terms.Sites[id]
        : byName[InputText.Key(text)].GroupBy(site => (site.Kind == SiteKind.Production) != (usualKind == SiteKind.Production))
            .MinBy(sites => sites.Key)?.ToList() is [var only] ? only
        : null;

    private List<string> Likely(Site site, Site? from)
    {
        List<string> sent = [.. from is not null && demand.Contains(from.Id) ? demand[from.Id] : dayMaterials];
        return sent.FindAll(material => Takes(site, material)) is [_, ..] taken ? taken
            : sent is [var first, ..] ? [first]
            : [.. site.Accepts.DefaultIfEmpty(Demand.DefaultMaterial)];
    }
}
