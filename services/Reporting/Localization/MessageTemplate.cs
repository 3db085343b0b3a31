using System.Text.RegularExpressions;

namespace CwPipeline.Reporting.Localization;

/// <summary>
/// An English message with blanks, such as <c>The run for {0} failed: {1}</c>, and its translation. A blank's text is copied as it is,
/// unless the translation names a context for it: <c>{1:message}</c> holds another message, and <c>{1:unit}</c> one of the templates
/// whose keys begin with <c>unit|</c>. A short template is thus tried only where the program put it, and never on a user's text.
/// </summary>
internal sealed partial class MessageTemplate
{
    /// <summary>The context of a key that names none.</summary>
    public const string WholeMessage = "message";

    private readonly string[] literals;
    private readonly string translation;

    public MessageTemplate(string key, string translation)
    {
        (Context, var english) = key.Split('|', 2) is [var context, var rest] ? (context, rest) : (WholeMessage, key);
        (literals, this.translation) = (EnglishBlank().Split(english), translation);
        NestedBlanks =
        [
            .. Blank().Matches(translation).Where(blank => blank.Groups["context"].Success)
                .Select(blank => (IndexOf(blank), blank.Groups["context"].Value)).Order(),
        ];
        Weight = literals.Sum(literal => literal.Length);
        HasWords = literals.Any(literal => literal.Any(char.IsLetter));
    }

    public string Context { get; }

    public IReadOnlyList<(int Index, string Context)> NestedBlanks { get; }

    /// <summary>How many characters of a message it accounts for.</summary>
    public int Weight { get; }

    /// <summary>False for one that only joins other messages, such as <c>{0}; {1}</c>.</summary>
    public bool HasWords { get; }

    /// <summary>Each way of filling the blanks that gives this message, those with the shortest first blanks first.</summary>
    public IEnumerable<string[]> Matches(string message) => literals.Length == 1 ? (message == literals[0] ? [[]] : [])
        : message.Length >= Weight && message.StartsWith(literals[0], StringComparison.Ordinal)
            && message.EndsWith(literals[^1], StringComparison.Ordinal)
            ? Split(message[literals[0].Length..^literals[^1].Length], 1)
            : [];

    public string Fill(string[] values) => Blank().Replace(translation, blank => values[IndexOf(blank)]);

    private static int IndexOf(Match blank) => blank.Value[1] - '0';

    [GeneratedRegex(@"\{\d\}")]
    private static partial Regex EnglishBlank();

    [GeneratedRegex(@"\{\d(:(?<context>[a-z]+))?\}")]
    private static partial Regex Blank();

    /// <summary>A regular expression gives one match, and only trying the nested messages shows which is the right one.</summary>
    private IEnumerable<string[]> Split(string text, int next)
    {
        if (next == literals.Length - 1)
        {
            yield return [text];
            yield break;
        }

        var literal = literals[next];
        for (var at = text.IndexOf(literal, StringComparison.Ordinal); at >= 0; at = text.IndexOf(literal, at + 1, StringComparison.Ordinal))
        {
            var hasFit = false;
            foreach (var rest in Split(text[(at + literal.Length)..], next + 1))
            {
                hasFit = true;
                yield return [text[..at], .. rest];
            }

            // A later split leaves less text, so it cannot fit either. Stopping here keeps a failing match linear.
            if (!hasFit)
            {
                yield break;
            }
        }
    }
}
