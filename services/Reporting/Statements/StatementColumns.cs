using CwPipeline.Core.Settlement;
using CwPipeline.Reporting.Localization;
using CwPipeline.Reporting.Outputs;

namespace CwPipeline.Reporting.Statements;

/// <summary>What a statement's page and its workbook both show.</summary>
internal static class StatementColumns
{
    /// <summary>Bonuses and charges are no business of a facility's.</summary>
    /// <param name="isCashOnly">Whether to leave out what is not the party's own money, as the rebates on a carrier's loads are not.</param>
    public static Column<T>[] Amounts<T>(Statement statement, Func<T, Amounts> of, bool isCashOnly = false) =>
    [
        new("Loads paid", row => of(row).Loads),
        new("Tonnes", row => of(row).Tonnes),
        new("Fees", row => of(row).Fees),
        new("Rebates", row => of(row).Rebates, !(statement.IsCarriers && isCashOnly)),
        new("Bonuses", row => of(row).Bonuses, statement.IsCarriers),
        new("Charges", row => of(row).Charges, statement.IsCarriers),
        new("Subsidy", row => of(row).Subsidy, statement.IsCarriers && !isCashOnly),
    ];

    /// <summary>Why a ticket was held, and what a person then said.</summary>
    public static string Reason(TicketEntry entry, Localizer words) => string.Join(' ',
    [
        .. entry.Explanations().Select(words.TranslateMessage),
        .. entry.Ruling is { } ruling ? [words.Translate("{0}: {1}", ruling.By, ruling.Reason)] : Array.Empty<string>(),
    ]);
}
