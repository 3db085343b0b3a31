using CwPipeline.Core.Csv;
using CwPipeline.Core.Settlement;
using CwPipeline.Domain;
using CwPipeline.Nights.Settlement;

namespace CwPipeline.Reporting.Statements;

/// <summary>The tables of <c>cw settle</c>, and the table of outcomes.</summary>
internal static class SettlementFiles
{
    public static IReadOnlyList<NamedFile> Of(SettledTickets settled) =>
    [
        CsvFile.Of("settlement.csv", "ticket,truck,fleet,carrier,site,material,tonnes,fee,subsidy,status,reason", settled.Tickets, entry =>
        [
            entry.Ticket.Number, entry.Ticket.Truck, entry.Fleet, entry.Carrier, entry.Ticket.Site, entry.Ticket.Material,
            (double)entry.Ticket.Tonnes, (double)(entry.Price?.Fee ?? 0), Cents(entry.Subsidy()), StatusOf(entry),
            entry.Status == TicketStatus.Paid ? null : entry.Hold?.Code(),
        ]),
        CsvFile.Of(
            "remarks.csv", "reference,file,row,ticket,status,remark",
            settled.Tickets.Concat(settled.Corrected()).SelectMany(entry => RemarksOn(entry).Select(remark => (Entry: entry, Remark: remark))),
            row => [row.Entry.Reference, row.Entry.Ticket.File, row.Entry.Ticket.Row, row.Entry.Ticket.Number, StatusOf(row.Entry), row.Remark]),
        CsvFile.Of(
            "diesel-km.csv", "date,truck,fleet,carrier,source,km,charge_per_km,charge,charged_before",
            settled.Postings.SelectMany(posting => posting.Charges, (posting, entry) => (posting.Date, Entry: entry)),
            row =>
            [
                row.Date, row.Entry.Truck, row.Entry.Fleet, row.Entry.Carrier, $"{row.Entry.Source}".ToLowerInvariant(), (double)row.Entry.Km,
                (double)row.Entry.PerKm, Cents(row.Entry.Charge), Cents(row.Entry.EarlierCharge),
            ]),
    ];

    public static IReadOnlyList<NamedFile> Of(IReadOnlyList<DayOutcome> days) =>
    [
        CsvFile.Of(
            "outcome.csv",
            "date,forecast_tonnes,tonnes,forecast_electric_share,electric_share,forecast_pollution,pollution,forecast_subsidy,subsidy,held_tickets",
            days,
            day =>
            [
                day.Date, day.Forecast?.Tonnes, day.Actual?.Tonnes, day.Forecast?.ElectricShare, day.Actual?.ElectricShare, day.Forecast?.Pollution,
                day.Actual?.Pollution, day.Forecast?.Subsidy, day.Actual?.Subsidy, day.HeldTickets,
            ]),
        CsvFile.Of(
            "missing-loads.csv", "date,site,ordered_loads,arrived_loads,ordered_tonnes,arrived_tonnes",
            days.SelectMany(day => day.Missing, (day, site) => (day.Date, Site: site)),
            row => [row.Date, row.Site.Site, row.Site.OrderedLoads, row.Site.ArrivedLoads, row.Site.OrderedTonnes, row.Site.ArrivedTonnes]),
    ];

    public static string StatusOf(TicketEntry entry) => $"{entry.Status}".ToLowerInvariant();

    /// <summary>Adding 0.00 gives a decimal two places, which it keeps when written.</summary>
    private static decimal Cents(decimal money) => money + 0.00m;

    private static IEnumerable<string> RemarksOn(TicketEntry entry) =>
        entry is { Status: TicketStatus.Held, Hold: { } hold } ? entry.Remarks.Prepend(hold.Detail) : entry.Remarks;
}
