using System.Text;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Settlement;
using static CwPipeline.Core.Inputs.Tickets.TicketColumns;
using static CwPipeline.Core.Inputs.Tickets.TicketVocabulary;

namespace CwPipeline.Core.Inputs.Tickets;

/// <summary>
/// Reads what one column says about its tickets in words. In a column for a status or a direction, a word that is not known stops the
/// ticket. Any other column is searched for words that cancel or question it.
/// </summary>
internal sealed class TicketWords
{
    private const int MaxRemembered = 10_000;

    private readonly TicketCell cell;
    private readonly Func<string, string, HoldReason?> reasonOf;
    private readonly string[] soundWords;
    private readonly Hold? ifEmpty;

    // A column has few distinct words, unless it is a number or a remark.
    private readonly Dictionary<string, Hold?> meanings = [];

    private TicketWords(TicketCell cell, Sheet sheet, Func<string, string, HoldReason?> reasonOf)
    {
        (this.cell, this.reasonOf) = (cell, reasonOf);
        soundWords = [.. cell.SoundWord?.Split('|', StringSplitOptions.TrimEntries).Select(WordOf) ?? []];

        // Where other tickets are ticked, one that is not has not been passed.
        ifEmpty = (cell.Column == Valid || cell.Column == Finished)
            && sheet.Body.Any(line => IsYes(line.Cells.ElementAtOrDefault(cell.Index) ?? ""))
                ? new Hold(HoldReason.Unclear, $"Its {cell.Name} is empty, unlike that of other tickets.")
                : null;
    }

    /// <summary>One for each column whose words count.</summary>
    public static TicketWords[] Of(TicketLayout layout, Sheet sheet) =>
        [.. from cell in layout.Cells let rule = RuleFor(cell) where rule is not null select new TicketWords(cell, sheet, rule)];

    public Hold? FlawIn(Row row)
    {
        if (row.Cell(cell.Index) is not { } text || InputText.IsNoValue(text))
        {
            return ifEmpty;
        }

        if ((cell.Column is null || ReferenceEquals(cell.Column, Number)) && IsFigure(text))
        {
            return null;
        }

        if (!meanings.TryGetValue(text, out var flaw))
        {
            var word = WordOf(text);
            flaw = soundWords.Contains(word) || reasonOf(text, word) is not { } reason ? null : new Hold(reason, Detail(reason, text));
            if (meanings.Count < MaxRemembered)
            {
                meanings[text] = flaw;
            }
        }

        return flaw;
    }

    public bool SaysReversal(Row row) => Reversing.Contains(WordOf(row.Cell(cell.Index) ?? ""));

    /// <returns>The reason that a cell's text, and its word, give for a hold. Null if the column has no words to read.</returns>
    private static Func<string, string, HoldReason?>? RuleFor(TicketCell cell) => cell.Column switch
    {
        null when MarkHeaders.IsPaperwork(cell.Header) => (text, _) => IsMisgiving(text) ? HoldReason.Unclear : null,
        null when MarkHeaders.IsKind(cell.Header) => (text, word) => InRemark(text, word) ?? (OtherKinds.Contains(word) ? HoldReason.Unclear : null),
        null => InRemark,
        var column when column == Number => InRemark,
        var column when column == From || column == Material => (_, word) => Voided.Contains(word) ? HoldReason.Cancelled : null,
        var column when column == VoidFlag => (text, word) =>
            IsClear(text, word) ? null : IsYes(text) || Marked.Contains(word) || Voided.Contains(word) ? HoldReason.Cancelled : HoldReason.Unclear,
        var column when column == Valid => (text, word) => No.Contains(word) ? HoldReason.Cancelled : IsYes(text) ? null : InStatus(word),
        var column when column == Finished => (text, word) => No.Contains(word) ? HoldReason.Incomplete : IsYes(text) ? null : InStatus(word),
        var column when column == Status => (_, word) => InStatus(word),
        var column when column == Direction => (_, word) => InDirection(InputText.Key(cell.Header), word),
        var column when column == Doubt => (text, word) => IsClear(text, word) ? null : HoldReason.Unclear,
        _ => null,
    };

    private static HoldReason? InRemark(string text, string word) =>
        Voided.Contains(word) ? HoldReason.Cancelled
        : Outbound.Contains(word) ? HoldReason.WrongRoute
        : Pending.Contains(word) || OtherUnits.Contains(word) || IsMisgiving(text) ? HoldReason.Unclear
        : null;

    private static HoldReason? InStatus(string word) =>
        Voided.Contains(word) ? HoldReason.Cancelled
        : Pending.Contains(word) || AlsoPending.Contains(word) ? HoldReason.Incomplete
        : Normal.Contains(word) || Done.Contains(word) ? null
        : HoldReason.Unclear;

    /// <summary>Under a header such as "Is Outbound", a yes or a no gives the direction.</summary>
    private static HoldReason? InDirection(string header, string word) =>
        header is "inbound" or "isinbound" or "outbound" or "isoutbound" && (Yes.Contains(word) || No.Contains(word))
            ? Yes.Contains(word) == header.Contains("out", StringComparison.Ordinal) ? HoldReason.WrongRoute : null
        : Voided.Contains(word) ? HoldReason.Cancelled
        : Outbound.Contains(word) || AlsoOutbound.Contains(word) ? HoldReason.WrongRoute
        : Inbound.Contains(word) ? null
        : HoldReason.Unclear;

    /// <summary>A flag may be the time at which it was set.</summary>
    private static bool IsYes(string text) => Yes.Contains(WordOf(text)) || YearIn(text) > 1970;

    /// <summary>Databases write "never" as zeros, or as their first date.</summary>
    private static bool IsClear(string text, string word) =>
        No.Contains(word) || Normal.Contains(word) || word.All(digit => digit == '0') || YearIn(text) <= 1970;

    private static int? YearIn(string text) => text.Length >= 8 ? ParsedDate.Of(text).Either?.Year : null;

    /// <summary>Numbers, times and codes are most of an export's cells, and have too few letters to say anything.</summary>
    private static bool IsFigure(string text)
    {
        var letters = 0;
        foreach (var letter in text)
        {
            letters += char.IsAsciiLetter(letter) ? 1 : 0;
        }

        return letters <= 3 && letters < text.Length - 2 && Ascii.IsValid(text);
    }

    private string Detail(HoldReason reason, string text) => reason switch
    {
        HoldReason.Cancelled => $"The weighbridge has cancelled it: {cell.Name} is {InputText.Quote(text)}.",
        HoldReason.Incomplete => $"The weighbridge has not finished it: {cell.Name} is {InputText.Quote(text)}.",
        HoldReason.WrongRoute => $"The load left the site: {cell.Name} is {InputText.Quote(text)}.",
        _ => $"Its {cell.Name} is {InputText.Quote(text)}, which may change what it earns. Rule on it, or map that column and send the file again.",
    };
}
