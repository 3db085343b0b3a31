namespace CwPipeline.Core.Inputs.Validation;

/// <summary>Finds "did you mean" suggestions by edit distance.</summary>
internal static class NameSuggester
{
    private const int MaxComparedLength = 64;

    /// <summary>The known name that <paramref name="name"/> is probably a typo of, if any.</summary>
    public static string? Suggest(string name, IEnumerable<string> known) =>
        known.Where(candidate => Math.Abs(candidate.Length - name.Length) <= 2).MinBy(candidate => EditDistance(name, candidate)) is { } nearest
        && EditDistance(name, nearest) <= Math.Min(2, name.Length / 4)
            ? nearest
            : null;

    public static string Hint(string name, IEnumerable<string> known) => Suggest(name, known) is { } near ? $"; did you mean '{near}'?" : "";

    /// <summary>The edit distance, ignoring case: insertions, deletions, substitutions and swaps of adjacent letters each count as one.</summary>
    private static int EditDistance(string first, string second)
    {
        var (a, b) = (UpperPrefix(first), UpperPrefix(second));
        var edits = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                edits[i, j] = i == 0 || j == 0 ? i + j
                    : Math.Min(edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1), Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1);
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[a.Length, b.Length];

        static string UpperPrefix(string text) => text[..Math.Min(text.Length, MaxComparedLength)].ToUpperInvariant();
    }
}
