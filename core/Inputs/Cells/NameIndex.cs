using CwPipeline.Core.Csv;
using CwPipeline.Core.Inputs.Validation;

namespace CwPipeline.Core.Inputs.Cells;

/// <summary>Looks up a site, fleet, truck or material by name, ignoring differences of case, spacing and full-width characters.</summary>
internal sealed class NameIndex
{
    /// <summary>Each spelling hint compares with every name, which is too slow for a file of a million wrong rows.</summary>
    private const int MaxHints = 100;

    private readonly HashSet<string> names = [];
    private readonly Dictionary<string, string?> byKey = [];
    private int hints;

    public NameIndex(IEnumerable<string> known) => known.ToList().ForEach(name => Add(name));

    public IReadOnlySet<string> All => names;

    /// <summary>The name as it was registered. Null if it is unknown or ambiguous.</summary>
    public string? Find(string name) => names.Contains(name) ? name
        : SpreadsheetText.Unescape(name) is var unescaped && names.Contains(unescaped) ? unescaped
        : byKey.GetValueOrDefault(LookupKey(unescaped));

    /// <summary>Registers an unknown name, so that its first spelling becomes the canonical one.</summary>
    public string FindOrAdd(string name) => Find(name) ?? Add(name);

    public string Hint(string name) => ++hints <= MaxHints ? NameSuggester.Hint(name, names) : "";

    /// <summary>The form in which names are compared. Leading zeros of a numeric id are ignored too, since spreadsheets strip them.</summary>
    public static string LookupKey(string name)
    {
        var key = string.Concat(InputText.Normalize(name).Where(letter => !char.IsWhiteSpace(letter))).ToUpperInvariant().TrimEnd('.');
        return key.All(char.IsAsciiDigit) ? key.TrimStart('0') : key;
    }

    private string Add(string name)
    {
        if (names.Add(name))
        {
            byKey[LookupKey(name)] = byKey.ContainsKey(LookupKey(name)) ? null : name;
        }

        return name;
    }
}
