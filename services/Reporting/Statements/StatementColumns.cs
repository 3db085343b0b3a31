using CwPipeline.Core.Settlement;
using CwPipeline.Reporting.Localization;
using CwPipeline.Reporting.Outputs;

namespace CwPipeline.Reporting.Statements;

/// <summary>What a statement's page and its workbook both show.</summary>
internal static class StatementColumns
{
    /// <summary>Bonuses and charges are no business of a facility's.</summary>
    public static Column<T>[] Amounts<T>(Statement statement, Func<T, Amounts> of) =>
    [
        new("Loads paid", row => of(row).Loads),
        new("Tonnes", row => of(row).Tonnes),
        new("Fees", row => of(row).Fees),
        new("Rebates", row => of(row).Rebates),
        new("Bonuses", row => of(row).Bonuses, statement.IsCarriers),
        new("Charges", row => of(row).Charges, statement.IsCarriers),
        new("Subsidy", row => of(row).Subsidy, statement.IsCarriers),
    ];

    /// <summary>Why a ticket was held, and what a person then said.</summary>
    public static string Reason(TicketEntry entry, Localizer words) => string.Join(' ', new[]
    {
        entry.Hold is { } hold ? words.TranslateMessage(hold.Detail) : null,
        entry.Ruling is { } ruling ? words.Translate("{0}: {1}", ruling.By, ruling.Reason) : null,
    }.OfType<string>());
}
