using System.Text.RegularExpressions;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Settlement;

namespace CwPipeline.Core.Inputs.Tickets;

/// <summary>Tells an export's totals, headings and empty rows from its tickets.</summary>
internal static partial class OtherRows
{
    public static bool HasTotalWord(string text) => TotalWord().IsMatch(text);

    /// <summary>Null if the row may be a ticket, however much it lacks.</summary>
    public static string? KindOf(Line line, Ticket ticket, Weighing weighing)
    {
        if (ticket is { HasNoTime: false, Number: not "", Truck: not "" })
        {
            return null;
        }

        var names = new[] { ticket.Number, ticket.Truck }.Count(text => text is not "" && !HasTotalWord(text));
        return names < (ticket.HasNoTime ? 2 : 1) && line.NonEmptyCells.Any(HasTotalWord) ? "totals row"
            : !ticket.HasNoTime ? null
            : HeadingIn(line) is not null ? "note"
            : names > 0 ? null
            : weighing.Load is null or 0 ? "empty row"
            : "totals row";
    }

    /// <summary>The text of a row that holds one phrase. A lone code is more likely a ticket that was cut short.</summary>
    public static string? HeadingIn(Line line) => line.NonEmptyCells.ToList() is [var text] && char.IsLetter(text[0])
        && (!text.Any(char.IsDigit) || InputText.Normalize(text).AsSpan().ContainsAny(" :")) ? text : null;

    /// <summary>What a heading such as "Voided tickets" says of the rows under it. One such as "Excludes voids" says nothing.</summary>
    public static Hold? FlawUnder(string heading) => Filler().Replace(InputText.Key(heading), "") is var word
        && (TicketVocabulary.Voided.Contains(word) || TicketVocabulary.Outbound.Contains(word) || TicketVocabulary.Pending.Contains(word))
            ? new Hold(HoldReason.Unclear, $"It stands under the heading {InputText.Quote(heading)}.")
            : null;

    [GeneratedRegex(@"(?i)\b(sub ?|grand )?totals?\b|[合总總小共累] *[计計]|汇总|匯總")]
    private static partial Regex TotalWord();

    [GeneratedRegex("^(status|direction)|(ticket|transaction|load|weighing|weighment|record|report|list)s?|(?<=void)s$|过?磅单?|称重|记录|明细|清单|报?表")]
    private static partial Regex Filler();
}
