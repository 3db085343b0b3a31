namespace CwPipeline.Reporting.Localization;

/// <summary>
/// Translates a message that was composed in English, and may have been stored long ago, by finding the templates that account for
/// the most of it. What matches none stays as it is.
/// </summary>
internal sealed class MessageTranslator(IReadOnlyList<MessageTemplate> templates)
{
    private const int MaxLineLength = 4_000;
    private const int MaxMatchesOfATemplate = 8;

    /// <summary>Users' text can hold any separator any number of times, so the parts of one line that are tried are limited.</summary>
    private const int MaxParts = 300;

    public string Translate(string message) => string.Join('\n', message.Split('\n').Select(line =>
        line.Length > MaxLineLength ? line : Best(line, []).Text));

    private Reading Best(string text, Dictionary<string, Reading> parts)
    {
        var best = new Reading(text, 0);
        if (parts.TryGetValue(text, out var known) || parts.Count >= MaxParts || !text.Any(char.IsAsciiLetter))
        {
            return known ?? best;
        }

        parts[text] = best;
        foreach (var template in templates)
        {
            foreach (var values in template.Matches(text).Take(MaxMatchesOfATemplate))
            {
                var nested = template.NestedBlanks.Select(at => (At: at, Reading: Best(values[at], parts))).ToList();
                var weight = template.Weight + nested.Sum(blank => blank.Reading.Weight);

                // Punctuation alone proves nothing: it may be a user's own.
                if (weight > best.Weight && (template.HasWords || weight > template.Weight))
                {
                    nested.ForEach(blank => values[blank.At] = blank.Reading.Text);
                    best = new Reading(template.Fill(values), weight);
                }
            }
        }

        return parts[text] = best;
    }

    /// <param name="Weight">How many characters of the English its templates account for.</param>
    private sealed record Reading(string Text, int Weight);
}
