using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Validation;

namespace CwPipeline.Core.Inputs.Readers;

/// <summary>What to tell the author of an unknown setting. The nearest spelling alone misleads: shiftEnd is no slip for shiftStart.</summary>
internal static class SettingHints
{
    /// <summary>Each setting, with other words for it in the form of <see cref="InputText.Key"/>.</summary>
    private static readonly Dictionary<string, string[]> Synonyms = new()
    {
        ["shiftHours"] = ["shiftend", "endtime", "end", "shiftlength", "shiftduration", "hours"],
        ["shiftStart"] = ["starttime", "start", "shiftbegin"],
        ["maxSubsidy"] = ["budget", "subsidy", "subsidybudget", "maxbudget"],
        ["timeZone"] = ["tz", "zone"],
        ["breaks"] = ["lunch", "lunchbreak", "rest"],
        ["currency"] = ["money", "currencycode", "currencysymbol"],
        ["encoding"] = ["charset", "codepage"],
        ["dateOrder"] = ["dateformat", "dayfirst"],
    };

    public static string For(string name, IReadOnlyCollection<string> known)
    {
        var key = InputText.Key(name);
        var meant = known.FirstOrDefault(each => InputText.Key(each) == key || Synonyms.GetValueOrDefault(each, []).Contains(key))
            ?? NameSuggester.Suggest(name, known)
            ?? known.FirstOrDefault(each => key.Length > 3 && each.Contains(key, StringComparison.OrdinalIgnoreCase));
        return meant is null ? $"the settings here are {string.Join(", ", known)}"
            : key.Contains("end", StringComparison.Ordinal) && meant == "shiftHours" ? "give the shift's length as 'shiftHours'"
            : $"did you mean '{meant}'?";
    }
}
