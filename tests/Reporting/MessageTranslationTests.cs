using System.Text.Json;
using System.Text.RegularExpressions;
using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Reporting.Localization;

namespace CwPipeline.Tests.Reporting;

/// <summary>Problems, alerts, reasons and synopses are composed in English, and translated by matching them with templates.</summary>
public partial class MessageTranslationTests
{
    private static readonly Localizer Chinese = Localizer.For("zh");

    private static readonly string[] SourceFolders = ["contracts", "core", "infra/Platform", "services"];

    /// <summary>Only the command line, the library, the log or a failed start shows what these say.</summary>
    private static readonly string[] NotInTheConsole =
    [
        "/bin/", "/obj/", "services/Host/", "core/InProcess/", "Platform/Hosting/", "/Planner.cs", "/PlannerOptions.cs", "/ScenarioValidator.cs",
        "Inputs/Starter", "/SweepValues.cs", "/SweepFolder.cs", "/BrokerConnection.cs", "/RunClient.cs", "/SqliteBackup.cs",
        "/OptionsSection.cs", "/PlatformOptions.cs", "/RoutingOptions.cs", "/NightOptions.cs", "/ApiDescription.cs", "/ConsoleSetup.cs",
        "Readers/Columns.cs", "/TicketColumns.cs", "/ConsoleOptions.cs",
    ];

    /// <summary>Texts for programs, and pieces that are translated as part of a longer template.</summary>
    private static readonly string[] NoMessages =
    [
        "whkm whperkm", "Bearer ", "Connect Timeout", "yyyy-mm-dd hh:mm", "amap {0}", "osrm {0} {1}", "{0} given up", "{0} kWh ({1}%)",
        "Model is infeasible", "Time limit reached", "Solution count 0", "misc/catchctrlc = FALSE",
        "catch_sigint_signal:false mip_var_scaling:100000 mip_max_bound:1e10",
        " or ", " and ", ", and ", "of fleet", "in zone", "no carrier", "merged with row {0}", "the {0} {1} {2}", "is missing", "has been changed",
        "{0} leg ", "cannot be read", "link {0} {1} {2}", "bad links {0}",
    ];

    [Fact]
    public void Every_message_in_the_source_has_its_chinese()
    {
        var root = RepositoryRoot();
        var messages = SourceFolders.SelectMany(folder => Directory.GetFiles(Path.Combine(root, folder), "*.cs", SearchOption.AllDirectories))
            .Select(path => Path.GetRelativePath(root, path).Replace('\\', '/')).Where(path => !NotInTheConsole.Any(path.Contains))
            .SelectMany(path => SourceMessages.In(File.ReadAllText(Path.Combine(root, path))).Select(text => (Path: path, Text: text))).ToList();
        HashSet<string> known = [.. Chinese.Messages.Keys.Select(English), .. Chinese.Translations.Keys, .. NoMessages];

        var missing = messages.Where(message => !known.Contains(message.Text)).Select(message => $"{message.Path}: \"{message.Text}\"").ToList();

        Assert.InRange(messages.Count, 800, 8000);
        Assert.True(missing.Count == 0, $"Add these to a file in services/Reporting/Localization/zh:\n{string.Join('\n', missing)}");
    }

    [Fact]
    public void Every_template_keeps_its_blanks_names_known_contexts_and_wins_its_own_message()
    {
        var templates = Chinese.Messages.Select(each => (each.Key, each.Value, Template: new MessageTemplate(each.Key, each.Value))).ToList();
        var contexts = templates.Select(each => each.Template.Context).ToHashSet();
        var values = Enumerable.Range(0, 10).Select(at => $"«{at}»").ToArray();

        Assert.All(templates, each =>
        {
            Assert.Equal(Blanks(each.Key), Blanks(each.Value));
            Assert.DoesNotContain("}{", each.Key);
            Assert.Subset(contexts, each.Template.NestedBlanks.Select(blank => blank.Context).ToHashSet());
        });
        Assert.All(templates.Where(each => each.Template is { Context: MessageTemplate.WholeMessage, HasWords: true }), each => Assert.Equal(
            each.Template.Fill(values), Chinese.TranslateMessage(Blank().Replace(each.Key, blank => $"«{blank.Groups[1]}»"))));

        static IEnumerable<string> Blanks(string text) => Blank().Matches(text).Select(blank => blank.Groups[1].Value).Order();
    }

    [Fact]
    public void No_two_files_translate_one_text_differently()
    {
        var entries =
            from path in Directory.GetFiles(Path.Combine(RepositoryRoot(), "services", "Reporting", "Localization", "zh"))
            from entry in JsonSerializer.Deserialize<Dictionary<string, string>>(File.ReadAllText(path))
            group entry.Value by (entry.Key, path.EndsWith("-messages.json", StringComparison.Ordinal));

        Assert.Empty(entries.Where(same => same.Distinct().Count() > 1).Select(same => same.Key));
    }

    [Theory]
    [InlineData(
        "The run for 2026-03-02 failed: demand.csv, row 3: the site 'S9' is not in the sites table; did you mean 'S1'? [E401]\n" +
        "demand.csv, row 4: tonnes is empty [E301]",
        "2026-03-02 的运行失败：demand.csv 第 3 行：场地表中没有 site 'S9'；是否应为 'S1'？ [E401]\ndemand.csv 第 4 行：tonnes 为空 [E301]")]
    [InlineData(
        "Ban 2, on diesel trucks in zone core during 08:00-10:00, has no effect: no site lies in the zone 'core'; there is only 'east'.",
        "第 2 号限行（柴油车辆，区域 core，时段 08:00-10:00）未生效：没有场地位于区域 'core'；只有 'east'。")]
    [InlineData(
        "Replanned from 09:00: A-1 broke down at 08:50; TIP closes at 09:00 until 11:00; electric trucks may not drive at any hour.",
        "自 09:00 起重排：A-1 于 08:50 发生故障；TIP 于 09:00 至 11:00 关闭；电动车辆全天禁止行驶。")]
    [InlineData(
        "intake limit: A is at its 100 t, B is at its 50 t; raise daily_limit_t by 30 t or more",
        "接收上限：A 已达 100 吨，B 已达 50 吨；请将 daily_limit_t 至少提高 30 吨")]
    [InlineData("Profit changes by +1.00% for North, -2.00% for South.", "利润变化：North +1.00%，South -2.00%。")]
    [InlineData("shiftHours is 99, and must be a number from 0.1 to 48", "shiftHours 为 99，应为 0.1 至 48 的数字")]
    public void A_message_is_translated_with_the_messages_inside_it(string english, string chinese) =>
        Assert.Equal(chinese, Chinese.TranslateMessage(english));

    [Theory]
    [InlineData("diesel")]
    [InlineData("the file is empty; it needs a header row")]
    [InlineData("A: B is empty; C at D")]
    [InlineData("{0} {1:message} $1 <b>")]
    public void A_users_text_stays_as_it_is(string name)
    {
        Assert.Equal(
            $"sites.csv 第 3 行：场地 '{name}' 已在第 2 行给出 [E402]",
            Chinese.TranslateMessage($"sites.csv, row 3: the site '{name}' is already given in row 2 [E402]"));
        Assert.Equal($"没有道路：没有通往 {name} 的道路；请添加其距离", Chinese.TranslateMessage($"no road: none leads to {name}; add its distances"));
    }

    [Fact]
    public void What_matches_nothing_or_is_too_long_stays_in_english_and_english_is_never_changed()
    {
        const string Unknown = "Access to the path: denied; see the log at noon";
        var (separators, tooLong) = (string.Concat(Enumerable.Repeat("a: b; ", 600)), new string('x', 4000) + " is empty");

        Assert.All(new[] { Unknown, separators, tooLong, "" }, text => Assert.Equal(text, Chinese.TranslateMessage(text)));
        Assert.Equal($"无法读取：{Unknown}", Chinese.TranslateMessage($"it cannot be read: {Unknown}"));
        Assert.Equal("tonnes is empty", Localizer.English.TranslateMessage("tonnes is empty"));
    }

    [Fact]
    public void No_english_is_left_in_the_problems_of_files_as_people_sent_them()
    {
        var folders = Directory.GetDirectories(Path.Combine(AppContext.BaseDirectory, "Ingestion", "Files"), "*", SearchOption.AllDirectories);
        List<Problem> found = [];
        foreach (var folder in folders)
        {
            var problems = new ProblemList();
            var refusal = Record.Exception(() => ScenarioReader.ReadEveryDay(InputFiles.OfScenario(folder, problems), problems));
            Assert.True(refusal is null or BadInputException);
            found.AddRange(problems.All);
        }

        Assert.InRange(found.DistinctBy(problem => problem.Code).Count(), 10, 100);
        Assert.All(found, problem => AssertIsChinese(Chinese.TranslateMessage($"{problem}")));
    }

    /// <summary>Names of columns, files and commands may remain, and so may quoted text.</summary>
    internal static void AssertIsChinese(string text) => Assert.DoesNotMatch(EnglishWords(), Quoted().Replace(text, ""));

    private static string English(string key) => key.Split('|', 2)[^1];

    private static string RepositoryRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "CwPipeline.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the repository.");
        }

        return folder.FullName;
    }

    [GeneratedRegex(@"\{(\d)(:[a-z]+)?\}")]
    private static partial Regex Blank();

    [GeneratedRegex("'[^']*'|cw [a-z -]+")]
    private static partial Regex Quoted();

    [GeneratedRegex(@"\b[A-Za-z]+ [a-z]{2,}\b(?![._])|\b(the|and|of|is|not|no)\b")]
    private static partial Regex EnglishWords();
}
