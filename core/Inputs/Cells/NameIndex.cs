using CwPipeline.Core.Csv;
using CwPipeline.Core.Inputs.Validation;

namespace CwPipeline.Core.Inputs.Cells;

/// <summary>Finds a site, fleet or material by its name, though another table has it in another case, width or spacing.</summary>
internal sealed class NameIndex
{
    /// <summary>Hints take a comparison with every name, which a file of a million wrong rows cannot afford.</summary>
    private const int MostHints = 100;

    private readonly HashSet<string> names = [];
    private readonly Dictionary<string, string?> byLoose = [];
    private int hints;

    public NameIndex(IEnumerable<string> known) => known.ToList().ForEach(name => Add(name));

    public IReadOnlySet<string> All => names;

    /// <summary>Null if it is unknown, or could be either of two.</summary>
    public string? Find(string name) => names.Contains(name) ? name
        : SpreadsheetText.Unescape(name) is var plain && names.Contains(plain) ? plain
        : byLoose.GetValueOrDefault(Loose(plain));

    /// <summary>The first spelling of a new name becomes its own.</summary>
    public string FindOrAdd(string name) => Find(name) ?? Add(name);

    public string Hint(string name) => ++hints <= MostHints ? Spelling.Hint(name, names) : "";

    // A spreadsheet also takes the zeros off the front of a number.
    private static string Loose(string name)
    {
        var loose = string.Concat(Words.Plain(name).Where(letter => !char.IsWhiteSpace(letter))).ToUpperInvariant().TrimEnd('.');
        return loose.All(char.IsAsciiDigit) ? loose.TrimStart('0') : loose;
    }

    private string Add(string name)
    {
        if (names.Add(name))
        {
            byLoose[Loose(name)] = byLoose.ContainsKey(Loose(name)) ? null : name;
        }

        return name;
    }
}
