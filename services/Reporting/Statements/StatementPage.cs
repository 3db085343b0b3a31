using CwPipeline.Core.Settlement;
using CwPipeline.Domain;
using CwPipeline.Nights.Settlement;
using CwPipeline.Reporting.Localization;
using CwPipeline.Reporting.Outputs;

namespace CwPipeline.Reporting.Statements;

/// <summary>Writes a statement as a page to print: its totals, and what is not paid. The workbook has every ticket.</summary>
internal sealed class StatementPage(Statement statement, Localizer words)
{
    private const int MaxUnpaidRows = 200;

    private readonly Units units = new(words, statement.Settings.Currency);
    private readonly CashText cash = new(words, statement.Settings.Currency);

    private readonly HtmlPage page = new(words.Translate("Statement for {0}", statement.PartyName(words)), words.Language)
    {
        Clock = time => $"{time:yyyy-MM-dd HH:mm}",
        IsDense = true,
    };

    public NamedFile Write()
    {
        Summary();
        Totals("By date", "Date", line => $"{line.Posting.Date:O}");
        Totals("By fleet", "Fleet", line => statement.IsCarriers || line.Carrier is "" ? line.Fleet! : $"{line.Carrier} · {line.Fleet}");
        Rates();
        DieselKilometres();
        Unpaid();
        return page.ToFile($"{statement.FileStem()}.html");
    }

    private void Summary()
    {
        var (total, dates, balance) = (statement.Total, statement.Dates, statement.Balance);
        page.Paragraph(dates.From == dates.Until ? $"{dates.From:O}" : words.Translate("From {0} to {1}", $"{dates.From:O}", $"{dates.Until:O}"));
        page.Heading(cash.Sentence(statement.Party, statement.FromCity, balance?.DueOn));
        if (statement.Closing is { } closing && balance is not null)
        {
            Payments(balance);
            page.Paragraph(words.Translate("Period {0}, closed by {1}. It is in the audit trail, and will not change.", closing.Number, closing.By));
        }
        else if (statement.IsFinal)
        {
            page.Paragraph(words.Translate("These dates are closed, and will not change. Each period's own statement says what is due."));
        }
        else
        {
            page.Notice(words.Translate(
                "Provisional: these dates are not closed, and may still change. Payment is due {0} days after they are.",
                statement.Settings.PaymentDays));
        }

        WhoPaysWhom();
        page.Tiles((words.Translate("Loads paid"), $"{total.Loads:N0}"), (words.Translate("Tonnes"), $"{total.Tonnes:N2}"));
        if (statement.Lines.Where(line => line.Posting.IsLate()).ToList() is [_, ..] late)
        {
            page.Notice(words.Translate("Entries for dates that were closed already: {0}. They are included, under their own dates.", late.Count));
        }
    }

    private void Payments(Balance balance)
    {
        if (cash.Progress(balance) is { } progress)
        {
            page.Notice(progress);
        }

        foreach (var payment in balance.Payments)
        {
            page.Paragraph(words.Translate(
                "{0} was paid on {1}, with the reference {2}.", cash.Money(Math.Abs(payment.FromCity)), $"{payment.PaidOn:O}", payment.Reference));
        }
    }

    private void WhoPaysWhom()
    {
        var (party, total) = (statement.Party, statement.Total);
        (Debt Debt, string For)[] withCity = statement.IsCarriers
            ? [(Debt.Of(null, party, total.Bonuses), "Bonuses"), (Debt.Of(party, null, total.Charges), "Diesel charges")]
            : [(Debt.Of(null, party, total.Rebates), "Rebates up to the market fee")];
        page.Table(
            [words.Translate("Payer"), words.Translate("Payee"), words.Translate("What for"), units.MoneyTitle("Amount")],
            withCity.Concat(statement.Fees().Select(debt => (Debt: debt, For: "Fees"))).Where(row => row.Debt.Amount != 0)
                .Select(row => new object?[] { cash.Name(row.Debt.Payer), cash.Name(row.Debt.Payee), words.Translate(row.For), row.Debt.Amount }));
        page.Paragraph(words.Translate("Fees pass directly between carriers and facilities, and not through the city."));
    }

    private void Totals(string heading, string title, Func<LedgerLine, string> key)
    {
        page.Heading(words.Translate(heading));
        page.Table(
            [.. statement.TotalsBy(key).OrderBy(row => row.Key, StringComparer.Ordinal), new(words.Translate("Total"), statement.Total)],
            [
                new(title, row => row.Key),
                .. StatementColumns.Amounts<KeyValuePair<string, Amounts>>(statement, row => row.Value, isCashOnly: true),
            ],
            words,
            _ => "whole");
    }

    /// <summary>So that a reader can check the totals against the tariff's notice.</summary>
    private void Rates()
    {
        var rates = statement.TotalsBy(line => (Site: line.Facility, line.Fleet, line.Ticket?.Ticket.Material)).Where(row => row.Key.Site is not null)
            .Where(row => row.Value.Tonnes != 0).OrderBy(row => row.Key.Site, StringComparer.Ordinal).ToList();
        if (rates.Count > 0)
        {
            page.Heading(words.Translate("Fees by facility and material"));
            page.Table(
                rates,
                [
                    new("Facility", row => row.Key.Site), new("Fleet", row => row.Key.Fleet),
                    new("Material", row => words.Material(row.Key.Material!)),
                    new("Tonnes", row => row.Value.Tonnes), new("Mean fee per tonne", row => row.Value.Fees / row.Value.Tonnes),
                    new("Fees", row => row.Value.Fees), new("Rebates", row => row.Value.Rebates),
                ],
                words);
        }
    }

    private void DieselKilometres()
    {
        var days = statement.Lines.Where(line => line.Charge is not null).Reverse()
            .DistinctBy(line => (line.Posting.Date, line.Charge!.Truck)).ToList();
        if (days.Count > 0)
        {
            page.Heading(words.Translate("Diesel kilometres"));
            page.Paragraph(words.Translate(
                "{0} km are charged. Truck-days measured by GPS: {1}. By the roads between tickets: {2}.", $"{statement.Total.DieselKm:N1}",
                days.Count(line => line.Charge!.Source == DistanceSource.Trace), days.Count(line => line.Charge!.Source == DistanceSource.Roads)));
        }

        if (days.Count(line => line.Charge!.Remark is not null) is > 0 and var shorter)
        {
            page.Paragraph(words.Translate("Truck-days whose trace shows less than those roads, as when a tracker is off: {0}.", shorter));
        }
    }

    private void Unpaid()
    {
        if (statement.Unpaid() is not [_, ..] unpaid)
        {
            return;
        }

        page.Heading(words.Translate("Tickets not paid"));
        page.Table(
            [.. unpaid.Take(MaxUnpaidRows)],
            [
                new("Ticket", entry => entry.Ticket.Number), new("Truck", entry => entry.Ticket.Truck), new("Site", entry => entry.Ticket.Site),
                new("Time", entry => entry.Ticket.KnownTime()), new("Tonnes", entry => entry.Ticket.Tonnes),
                new("Status", entry => words.Translate($"{entry.Status}")),
                new("Reason", entry => StatementColumns.Reason(entry.ForOutsiders(), words)),
            ],
            words);
        if (unpaid.Count > MaxUnpaidRows)
        {
            page.Paragraph(words.Translate("The workbook lists the other {0}.", unpaid.Count - MaxUnpaidRows));
        }
    }
}
