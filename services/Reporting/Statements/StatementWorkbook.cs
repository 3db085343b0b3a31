using CwPipeline.Core.Settlement;
using CwPipeline.Domain;
using CwPipeline.Nights.Settlement;
using CwPipeline.Reporting.Localization;
using CwPipeline.Reporting.Outputs;

namespace CwPipeline.Reporting.Statements;

/// <summary>Writes a statement as a workbook. A row is an entry and shows what it changed, so that each column adds up to the total.</summary>
internal static class StatementWorkbook
{
    public static Task<NamedFile> Write(Statement statement, Localizer words) =>
        WorkbookWriter.Write($"{statement.FileStem()}.xlsx", words, book => AddSheets(book, statement, words));

    private static async Task AddSheets(WorkbookWriter book, Statement statement, Localizer words)
    {
        var (cash, debt) = (new CashText(words, statement.Settings.Currency), Debt.Of(null, statement.Party, statement.FromCity));
        await book.AddSheet(
            "Summary",
            [statement],
            [
                new(statement.IsCarriers ? "Carrier" : "Facility", _ => statement.PartyName(words)),
                new("Payer", _ => cash.Name(debt.Payer)), new("Payee", _ => cash.Name(debt.Payee)), new("Amount", _ => debt.Amount),
                new("Due by", _ => $"{statement.Balance?.DueOn:O}"),
                new("First date", _ => $"{statement.Dates.From:O}"), new("Last date", _ => $"{statement.Dates.Until:O}"),
                new("Status", _ => words.Translate(statement.IsFinal ? "Final" : "Provisional")),
                new("Currency", _ => statement.Settings.Currency, statement.Settings.Currency is not null),
                .. StatementColumns.Amounts<Statement>(statement, _ => statement.Total),
            ]);
        await book.AddSheet(
            "By date",
            statement.TotalsBy(line => line.Posting.Date).OrderBy(row => row.Key),
            [new("Date", row => $"{row.Key:O}"), .. StatementColumns.Amounts<KeyValuePair<DateOnly, Amounts>>(statement, row => row.Value)]);
        await book.AddSheet("Tickets", statement.Lines.Select(line => line.Ticket).OfType<TicketEntry>(), TicketColumns(statement, words));
        if (statement.Lines.Any(line => line.Charge is not null))
        {
            await book.AddSheet("Diesel kilometres", statement.Lines.Where(line => line.Charge is not null), ChargeColumns(words));
        }
    }

    private static Column<TicketEntry>[] TicketColumns(Statement statement, Localizer words) =>
    [
        new("Reference", entry => entry.Reference), new("Ticket", entry => entry.Ticket.Number), new("Time", entry => entry.Ticket.KnownTime()),
        new("Truck", entry => entry.Ticket.Truck), new("Fleet", entry => entry.Fleet), new("Carrier", entry => entry.Carrier, !statement.IsCarriers),
        new("From", entry => entry.Ticket.From), new("Site", entry => entry.Ticket.Site), new("Material", entry => entry.Ticket.Material),
        new("Net weight, t", entry => entry.Ticket.Tonnes), new("Status", entry => words.Translate($"{entry.Status}")),
        new("Market fee per tonne", entry => entry.Price?.MarketFee), new("Fee per tonne", entry => entry.Price?.Fee),
        new("Km with a bonus", entry => entry.Price?.BonusKm, statement.IsCarriers),
        .. StatementColumns.Amounts<TicketEntry>(statement, entry => entry.Change()).Where(column => column.Title != "Charges"),
        new("Reason", entry => StatementColumns.Reason(entry.ForOutsiders(), words)),
        new("Remarks", entry => string.Join(' ', entry.Remarks.Select(words.TranslateMessage))),
    ];

    private static Column<LedgerLine>[] ChargeColumns(Localizer words) =>
    [
        new("Date", line => $"{line.Posting.Date:O}"), new("Truck", line => line.Charge!.Truck), new("Fleet", line => line.Fleet),
        new("Measured by", line => words.Translate(line.Charge!.Source == DistanceSource.Trace ? "GPS trace" : "Roads between tickets")),
        new("The day's km", line => line.Charge!.Km), new("Charge per km", line => line.Charge!.PerKm),
        new("Km added", line => line.Change.DieselKm), new("Charges", line => line.Change.Charges),
        new("Remarks", line => words.TranslateMessage(line.Charge!.Remark ?? "")),
    ];
}
