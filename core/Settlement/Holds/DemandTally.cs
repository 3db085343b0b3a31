using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Settlement.Holds;

/// <summary>The tonnes paid for so far in a day, beside the most that its demand allows from each origin and from all together.</summary>
internal sealed class DemandTally
{
    private const string AllOrigins = "";

    private readonly DayTerms terms;
    private readonly Dictionary<string, decimal> demand, ordered, paid = [];

    public DemandTally(DayTerms terms)
    {
        this.terms = terms;
        var wanted = terms.Day.Demand.Where(row => terms.Sites[row.Site].Kind == SiteKind.Backfill).ToList();
        demand = terms.Day.Sites.ToDictionary(site => site.Id, site => Sum(site.Kind == SiteKind.Facility ? wanted : terms.DemandAt[site.Id]));

        // What production sends to backfill meets the demand of both.
        demand[AllOrigins] = terms.Day.Demand.GroupBy(row => row.Material)
            .Sum(rows => rows.GroupBy(row => terms.Sites[row.Site].Kind).Max(Sum));
        ordered = (terms.Orders?.Orders ?? []).AggregateBy(order => order.From, 0m, (sum, order) => sum + (decimal)order.Tonnes).ToDictionary();
        ordered[AllOrigins] = ordered.Values.Sum();

        static decimal Sum(IEnumerable<Demand> rows) => rows.Sum(row => (decimal)row.Tonnes);
    }

    public void Add(Ticket ticket)
    {
        paid[AllOrigins] = TonnesWith(ticket, AllOrigins);
        if (ticket.From is { } origin)
        {
            paid[origin] = TonnesWith(ticket, origin);
        }
    }

    /// <returns>The evidence that the ticket is one too many, or null.</returns>
    public string? Excess(TicketEntry entry) => !terms.KnowsDemand ? null
        : entry.Ticket.From is { } origin && IsOver(entry, origin)
            ? $"With it, {TonnesWith(entry.Ticket, origin):0.###} t came from {origin}, whose demand is {demand[origin]:0.###} t."
        : IsOver(entry, AllOrigins)
            ? $"With it, {TonnesWith(entry.Ticket, AllOrigins):0.###} t came on this date, whose demand is {demand[AllOrigins]:0.###} t."
        : null;

    private decimal TonnesWith(Ticket ticket, string origin) => paid.GetValueOrDefault(origin) + ticket.Tonnes;

    /// <summary>A replan may lower a site's demand after its loads were ordered, and what the city ordered is never too much.</summary>
    private bool IsOver(TicketEntry entry, string origin) => TonnesWith(entry.Ticket, origin)
        > Math.Max(demand[origin] * (1 + (decimal)terms.Day.Settings.DemandTolerance), ordered.GetValueOrDefault(origin))
            + Math.Max((decimal)terms.Fleets[entry.Fleet!].Payload, entry.Ticket.Tonnes);
}
