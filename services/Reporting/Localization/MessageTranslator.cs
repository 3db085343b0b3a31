using System.Text.RegularExpressions;

namespace CwPipeline.Reporting.Localization;

/// <summary>
/// Translates a message that was composed in English, and may have been stored long ago, by finding the templates that account for
/// the most of it. What matches none stays as it is.
/// </summary>
internal sealed partial class MessageTranslator(IEnumerable<MessageTemplate> all)
{
    private const int MaxLineLength = 4_000;
    private const int MaxMatchesOfATemplate = 8;

    /// <summary>Users' text can hold any separator any number of times, so the parts of one line that are tried are limited.</summary>
    private const int MaxParts = 200;

    // The first wins a tie, and "file: cause" should be split before the cause's own first blank can take in the file.
    private readonly ILookup<string, MessageTemplate> templates =
        all.OrderBy(template => template.HasWords).ThenByDescending(template => template.Weight).ToLookup(template => template.Context);

    public string Translate(string message) => string.Join('\n', message.Split('\n').Select(line =>
        line.Length > MaxLineLength ? line : Best(line, MessageTemplate.WholeMessage, []).Text));

    [GeneratedRegex("(^| )'[^']*$")]
    private static partial Regex UnclosedQuote();

    private Reading Best(string text, string context, Dictionary<(string, string), Reading> parts)
    {
        var best = new Reading(text, 0);
        if (parts.TryGetValue((text, context), out var known) || parts.Count >= MaxParts || !text.Any(char.IsAsciiLetter))
        {
            return known ?? best;
        }

        parts[(text, context)] = best;
        foreach (var template in templates[context])
        {
            // Punctuation alone may be a user's own. It joins messages only outside quotes, and with a message after it.
            foreach (var values in template.Matches(text).Take(MaxMatchesOfATemplate)
                .Where(values => template.HasWords || !UnclosedQuote().IsMatch(values[0])))
            {
                var nested = template.NestedBlanks.Select(blank => (blank.Index, Reading: Best(values[blank.Index], blank.Context, parts))).ToList();
                var weight = template.Weight + nested.Sum(blank => blank.Reading.Weight);
                if (weight > best.Weight && (template.HasWords || nested is [.., { Reading.Weight: > 0 }]))
                {
                    nested.ForEach(blank => values[blank.Index] = blank.Reading.Text);
                    best = new Reading(template.Fill(values), weight);
                }
            }
        }

        return parts[(text, context)] = best;
    }

    /// <param name="Weight">How many characters of the English its templates account for.</param>
    private sealed record Reading(string Text, int Weight);
}
