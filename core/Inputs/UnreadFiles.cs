using System.Text.RegularExpressions;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Validation;

namespace CwPipeline.Core.Inputs;

/// <summary>Warns of files that look like an input and are not read, such as <c>distance.csv</c> or <c>settings.json.txt</c>.</summary>
internal static partial class UnreadFiles
{
    /// <summary>Other words that people put in each input's name.</summary>
    private static readonly Dictionary<string, string[]> Synonyms = new()
    {
        ["sites"] = ["site", "facilities", "locations", "站点", "工地", "场地"],
        ["fleets"] = ["fleet", "车队"],
        ["demand"] = ["需求", "清运"],
        ["distances"] = ["dist", "matrix", "距离", "里程", "运距"],
        ["bans"] = ["ban", "restrictions", "限行", "禁行"],
        ["trucks"] = ["vehicles", "plates", "drivers", "车辆"],
        ["settings"] = ["config", "parameters", "breaks", "设置", "配置", "参数"],
        ["bonuses"] = ["bonus", "补贴"],
        ["charges"] = ["charge", "里程费", "收费"],
    };

    /// <param name="inputs">The inputs that this folder may hold, without their extensions.</param>
    public static void Report(IEnumerable<string> unread, string[] inputs, ProblemList? problems)
    {
        // Editors keep their lock files under names that begin so.
        foreach (var name in unread.Where(name => name[0] is not ('.' or '~')))
        {
            var words = Word().Matches(name).Select(word => InputText.Key(word.Value)).ToList();
            if (inputs.FirstOrDefault(input => words.Exists(word => Resembles(word, input))) is { } meant)
            {
                var expected = meant == "settings" ? "settings.json" : $"a file named {meant}.csv or {meant}.xlsx";
                problems?.Add(ProblemCode.UnreadFile, name, $"the file is not read, unlike {expected}");
            }
        }
    }

    private static bool Resembles(string word, string input) => NameSuggester.Suggest(word, [input]) is not null
        || Synonyms[input].Any(synonym => char.IsAscii(synonym[0]) ? word == synonym : word.Contains(synonym, StringComparison.Ordinal));

    [GeneratedRegex(@"\p{Lu}?[\p{Ll}\p{Lo}]+|\p{Lu}+")]
    private static partial Regex Word();
}
