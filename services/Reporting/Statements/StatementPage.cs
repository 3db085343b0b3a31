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
        var (total, dates) = (statement.Total, statement.Dates);
        page.Paragraph(dates.From == dates.Until ? $"{dates.From:O}" : words.Translate("From {0} to {1}", $"{dates.From:O}", $"{dates.Until:O}"));
        if (statement.Closing is { } closing)
        {
            page.Paragraph(words.Translate("Period {0}, closed by {1}. It is in the audit trail, and will not change.", closing.Number, closing.By));
        }
        else if (statement.IsFinal)
        {
            page.Paragraph(words.Translate("These dates are closed, and will not change."));
        }
        else
        {
            page.Notice(words.Translate("Provisional: these dates are not closed, and may still change."));
        }

        page.Tiles(
            (words.Translate("Loads paid"), $"{total.Loads:N0}"),
            (words.Translate("Tonnes"), $"{total.Tonnes:N2}"),
            (units.MoneyTitle(statement.IsCarriers ? "Subsidy, net of charges" : "At the market fee"),
                $"{(statement.IsCarriers ? total.Subsidy : total.Fees + total.Rebates):N2}"));
        (string Who, decimal Money)[] payments = statement.IsCarriers
            ?
            [
                ("The carrier pays facilities: fees", total.Fees),
                ("The city pays facilities: rebates up to the market fee", total.Rebates),
                ("The city pays the carrier: bonuses", total.Bonuses),
                ("The carrier pays the city: diesel charges", total.Charges),
            ]
            : [("Carriers pay the facility: fees", total.Fees), ("The city pays the facility: rebates up to the market fee", total.Rebates)];
        page.Table(
            [words.Translate("Who pays whom"), units.MoneyTitle("Amount")],
            payments.Select(row => new object?[] { words.Translate(row.Who), row.Money }));
        page.Paragraph(words.Translate("A negative amount is paid the other way."));
        if (statement.Lines.Where(line => line.Posting.BookedOn != line.Posting.Date).ToList() is [_, ..] late)
        {
            page.Notice(words.Translate("Entries for dates that were closed already: {0}. They are included, under their own dates.", late.Count));
        }
    }

    private void Totals(string heading, string title, Func<LedgerLine, string> key)
    {
        page.Heading(words.Translate(heading));
        page.Table(
            [.. statement.TotalsBy(key).OrderBy(row => row.Key, StringComparer.Ordinal), new(words.Translate("Total"), statement.Total)],
            [new(title, row => row.Key), .. StatementColumns.Amounts<KeyValuePair<string, Amounts>>(statement, row => row.Value)],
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
                new("Time", entry => entry.Ticket.Time), new("Tonnes", entry => entry.Ticket.Tonnes),
                new("Status", entry => words.Translate($"{entry.Status}")), new("Reason", entry => StatementColumns.Reason(entry, words)),
            ],
            words);
        if (unpaid.Count > MaxUnpaidRows)
        {
            page.Paragraph(words.Translate("The workbook lists the other {0}.", unpaid.Count - MaxUnpaidRows));
        }
    }
}
