namespace CwPipeline.Core.Settlement;

/// <summary>Charges each diesel truck that has tickets for its day's kilometres.</summary>
internal static class DieselCharges
{
    /// <summary>An entry for each truck whose charge differs from the one in the account.</summary>
    public static List<ChargeEntry> Changes(DayAccount account, DayTerms terms, TicketPricer pricer)
    {
        var due = account.Trips().Select(trips => Of([.. trips], account, terms, pricer)).OfType<ChargeEntry>().ToDictionary(entry => entry.Truck);
        var lapsed = account.Charges.Values.Where(entry => !due.ContainsKey(entry.Truck)).Select(entry => entry with { Km = 0, Charge = 0 });
        return
        [
            .. from entry in due.Values.Concat(lapsed)
               let earlier = account.Charges.GetValueOrDefault(entry.Truck)
               where (entry.Km, entry.Charge, entry.Source) != (earlier?.Km, earlier?.Charge, earlier?.Source)
               select entry with { EarlierKm = earlier?.Km ?? 0, EarlierCharge = earlier?.Charge ?? 0 },
        ];
    }

    /// <summary>A trace counts only if it covers every ticket, so that switching the tracker off saves nothing.</summary>
    private static ChargeEntry? Of(List<TicketEntry> trips, DayAccount account, DayTerms terms, TicketPricer pricer)
    {
        var (truck, fleet) = (trips[0].Ticket.Truck, terms.Fleets[trips[0].Fleet!]);
        if (pricer.ChargePerKm(fleet.Id) is not (> 0 and var rate))
        {
            return null;
        }

        var (source, distance) = account.Tracks.GetValueOrDefault(truck) is { } track && trips.TrueForAll(trip => track.Covers(trip.Ticket.Time))
            ? (DistanceSource.Trace, track.Km(terms.Day.Settings))
            : (DistanceSource.Roads, TruckRoute.Of(fleet, trips, terms).Sum(leg => leg.Road.Km));
        var km = Math.Round((decimal)distance, 3);
        return new ChargeEntry(truck, fleet.Id, trips[0].Carrier, source, km, rate, Amounts.Cents(km * rate));
    }
}
