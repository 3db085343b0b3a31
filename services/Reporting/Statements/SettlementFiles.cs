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
            (double)entry.Ticket.Tonnes, (double)(entry.Price?.Fee ?? 0), Cents(entry.Subsidy()),
            entry.Status == TicketStatus.Paid ? "paid" : "held", entry.Status == TicketStatus.Paid ? null : ReasonOf(entry),
        ]),
        CsvFile.Of("remarks.csv", "reference,file,row,ticket,status,remark", Remarks(settled), row => row),
        CsvFile.Of(
            "diesel-km.csv", "date,truck,fleet,carrier,source,km,charge_per_km,charge,charged_before,remark",
            settled.Postings.SelectMany(posting => posting.Charges, (posting, entry) => (posting.Date, Entry: entry)),
            row =>
            [
                row.Date, row.Entry.Truck, row.Entry.Fleet, row.Entry.Carrier, $"{row.Entry.Source}".ToLowerInvariant(), (double)row.Entry.Km,
                (double)row.Entry.PerKm, Cents(row.Entry.Charge), Cents(row.Entry.EarlierCharge), row.Entry.Remark,
            ]),
    ];

    public static IReadOnlyList<NamedFile> Of(IReadOnlyList<DayOutcome> days) =>
    [
        CsvFile.Of(
            "outcome.csv",
            "date,forecast_tonnes,tonnes,forecast_electric_share,electric_share,forecast_pollution,pollution,forecast_subsidy,subsidy,held_tickets," +
            "completeness,comparable_tonnes,comparable_electric_share,comparable_pollution,comparable_subsidy",
            days,
            day =>
            [
                day.Date, day.Forecast?.Tonnes, day.Actual?.Tonnes, day.Forecast?.ElectricShare, day.Actual?.ElectricShare, day.Forecast?.Pollution,
                day.Actual?.Pollution, day.Forecast?.Subsidy, day.Actual?.Subsidy, day.HeldTickets, day.Completeness, day.Comparable?.Tonnes,
                day.Comparable?.ElectricShare, day.Comparable?.Pollution, day.Comparable?.Subsidy,
            ]),
        CsvFile.Of(
            "missing-loads.csv", "date,site,ordered_loads,arrived_loads,ordered_tonnes,arrived_tonnes",
            days.SelectMany(day => day.Missing, (day, site) => (day.Date, Site: site)),
            row => [row.Date, row.Site.Site, row.Site.OrderedLoads, row.Site.ArrivedLoads, row.Site.OrderedTonnes, row.Site.ArrivedTonnes]),
    ];

    /// <summary>Why a ticket is not paid. A row that a later one replaces has no hold of its own.</summary>
    public static string ReasonOf(TicketEntry entry) => entry.Status == TicketStatus.Replaced ? Codes.Of(entry.Status) : entry.Hold!.Code();

    /// <summary>Adding 0.00 gives a decimal two places, which it keeps when written.</summary>
    public static decimal Cents(decimal money) => money + 0.00m;

    private static IEnumerable<object?[]> Remarks(SettledTickets settled)
    {
        var onTickets =
            from entry in settled.Tickets.Concat(settled.Corrected())
            from remark in entry.Status == TicketStatus.Paid ? entry.Remarks : entry.Explanations().Concat(entry.Remarks)
            select new object?[] { entry.Reference, entry.Ticket.File, entry.Ticket.Row, entry.Ticket.Number, Codes.Of(entry.Status), remark };
        var onCharges =
            from posting in settled.Postings
            from charge in posting.Charges
            where charge.Remark is not null
            select new object?[] { null, null, null, null, "charged", $"{charge.Truck}, {posting.Date:O}: {charge.Remark}" };
        return onTickets.Concat(onCharges);
    }
}
