namespace CwPipeline.Core.Settlement;

/// <summary>Charges each diesel truck that has tickets for its day's kilometres.</summary>
internal static class DieselCharges
{
    /// <summary>A trace cuts corners between its fixes. One that is this near the roads bears them out.</summary>
    private const double TraceError = 0.02;

    /// <summary>An entry for each truck whose charge differs from the one in the account.</summary>
    public static List<ChargeEntry> Changes(DayAccount account, DayTerms terms)
    {
        var due = account.Trips().Select(trips => Of([.. trips], account, terms)).OfType<ChargeEntry>().ToDictionary(entry => entry.Truck);
        var lapsed = account.Charges.Values.Where(entry => !due.ContainsKey(entry.Truck))
            .Select(entry => entry with { Km = 0, Charge = 0, Remark = null });
        return
        [
            .. from entry in due.Values.Concat(lapsed)
               let earlier = account.Charges.GetValueOrDefault(entry.Truck)
               where (entry.Km, entry.Charge, entry.Source, entry.Remark) != (earlier?.Km, earlier?.Charge, earlier?.Source, earlier?.Remark)
               select entry with { EarlierKm = earlier?.Km ?? 0, EarlierCharge = earlier?.Charge ?? 0 },
        ];
    }

    /// <summary>The trace and the roads each show the least that was driven. The longer counts, so switching the tracker off saves nothing.</summary>
    private static ChargeEntry? Of(List<TicketEntry> trips, DayAccount account, DayTerms terms)
    {
        var (truck, fleet) = (trips[0].Ticket.Truck, terms.Fleets[trips[0].Fleet!]);
        if (terms.Pricer.ChargePerKm(fleet.Id) is not (> 0 and var rate))
        {
            return null;
        }

        var track = account.Tracks.GetValueOrDefault(truck);
        var (byRoads, byTrace) = (TruckRoute.Of(fleet, trips, terms).Sum(leg => leg.Road.Km), track?.Km(terms.Day.Settings));
        var source = byTrace >= (1 - TraceError) * byRoads ? DistanceSource.Trace : DistanceSource.Roads;
        var km = Math.Round((decimal)Math.Max(byRoads, byTrace ?? 0), 3);
        return new ChargeEntry(truck, fleet.Id, trips[0].Carrier, source, km, rate, Amounts.Cents(km * rate))
        {
            Remark = track is null || source == DistanceSource.Trace ? null
                : $"The trace shows only {byTrace:0.0} km, so the roads between the tickets are charged. Gaps in the trace: {track.GapCount()}.",
        };
    }
}
