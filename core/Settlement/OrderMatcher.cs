using CwPipeline.Domain.Plans;

namespace CwPipeline.Core.Settlement;

/// <summary>Pairs each trip with the ordered load that it most likely is.</summary>
internal static class OrderMatcher
{
    /// <summary>What a pair must share, from the closest likeness to none.</summary>
    private static readonly Func<string, string?, string, (string?, string?, string?)>[] Likenesses =
    [
        (truck, from, to) => (truck, from, to),
        (_, from, to) => (null, from, to),
        (_, from, _) => (null, from, null),
        (truck, _, _) => (truck, null, null),
        (_, _, _) => default,
    ];

    /// <summary>The account that the day would have if each trip had gone exactly as its order. Trips beyond the orders are left out.</summary>
    public static DayAccount AsOrdered(List<TicketEntry> trips, List<Order> loads, DayTerms terms)
    {
        var (account, taken) = (new DayAccount(terms.Day.Date), new HashSet<Order>());
        foreach (var likeness in Likenesses)
        {
            var free = loads.Where(load => !taken.Contains(load)).GroupBy(load => likeness(load.Truck, load.From, load.To))
                .ToDictionary(alike => alike.Key, alike => new Queue<Order>(alike));
            foreach (var trip in trips.Where(trip => account.Find(trip.Reference) is null))
            {
                if (free.GetValueOrDefault(likeness(trip.Ticket.Truck, trip.Origin(), trip.Ticket.Site))?.TryDequeue(out var load) == true)
                {
                    taken.Add(load!);
                    account.Set(AsOrdered(trip, load!, terms));
                }
            }
        }

        account.Apply([], DieselCharges.Changes(account, terms));
        return account;
    }

    /// <summary>It keeps the trip's status, so that a held ticket is unpaid on both sides.</summary>
    private static TicketEntry AsOrdered(TicketEntry trip, Order load, DayTerms terms)
    {
        var ticket = new Ticket("", load.Truck, load.To, load.Arrive, (decimal)load.Tonnes, load.From, load.Material, "", 0);
        return trip with { Ticket = ticket, Fleet = load.Fleet, Price = terms.Pricer.Price(ticket, load.Fleet) };
    }
}
