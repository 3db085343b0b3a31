using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Host;
using CwPipeline.Reporting.Localization;
using CwPipeline.Reporting.Views;
using CwPipeline.Tests.Support;
using CwPipeline.WebConsole;
using ExcelDataReader;

namespace CwPipeline.Tests.Reporting;

/// <summary>The files that are handed on to drivers, gates and offices.</summary>
public partial class PrintedOutputTests
{
    [Theory]
    [InlineData("<script>alert(1)</script>")]
    [InlineData("=CMD(\"/c calc\")")]
    public async Task A_hostile_name_stays_text_in_every_file_and_reads_back(string name)
    {
        using var workspace = Workspace.Hamlet(name, fleet: name);
        (await workspace.Do("run")).Expect(ExitCode.Done);
        await Check();
        (await workspace.Do("replan", workspace.Output("dispatch.csv"), "--at", "08:05", "--breakdown", $"{name}-1", "--tonnes", $"{name}=75"))
            .Expect(ExitCode.Done);
        await Check("--disruptions", workspace.Output("disruptions.csv"));

        async Task Check(params string[] options)
        {
            Assert.All(Directory.GetFiles(workspace.Out, "*.html"), page => Assert.DoesNotContain("<script", File.ReadAllText(page)));
            Assert.All(Directory.GetFiles(workspace.Out, "*.csv"), table => Assert.DoesNotMatch("(?m)(^|,)\"?=", File.ReadAllText(table)));
            Assert.Contains(name, Sheets(workspace)[0].Select(row => row[4]));
            using (var book = ZipFile.OpenRead(workspace.Output("dispatch.xlsx")))
            {
                Assert.All(book.Entries, part => Assert.DoesNotMatch("<f[ >]", new StreamReader(part.Open()).ReadToEnd()));
            }

            (await Workspace.Cw(["verify", workspace.Scenario, workspace.Output("dispatch.csv"), "--fees", workspace.Output("fees.csv"), .. options]))
                .Expect(ExitCode.Done);
        }
    }

    [Fact]
    public async Task The_sheets_and_the_workbook_speak_the_scenarios_language_and_the_report_needs_no_other_file()
    {
        using var workspace = Workspace.Hamlet();
        workspace.Settings("""{ "shiftHours": 3, "intervalMinutes": 15, "language": "zh" }""");

        (await workspace.Do("plan")).Expect(ExitCode.Done);

        var (orders, sheets) = (File.ReadAllLines(workspace.Output("dispatch.csv")).Length, Sheets(workspace));
        Assert.Equal(4, Regex.Count(File.ReadAllText(workspace.Output("order-sheets.html")), "装 混合料 15 吨"));
        Assert.Equal(4, Regex.Count(File.ReadAllText(workspace.Output("arrivals.html")), "卸 混合料 15 吨"));
        Assert.All(sheets, sheet => Assert.Equal((orders, false), (sheet.Count, string.Concat(sheet[0]).Any(char.IsAsciiLetter))));
        Assert.All(sheets[1].Skip(1), row => Assert.True(row is [string, DateTime { Year: 2026 }, _, _, _, double, double, ..]));
        Assert.DoesNotMatch("src=|href=|url\\(", File.ReadAllText(workspace.Output("report.html")));
    }

    [Fact]
    public void Every_phrase_of_the_console_and_every_remedy_has_its_chinese_with_the_same_blanks()
    {
        var console = typeof(ConsoleSetup).Assembly;
        var chinese = Localizer.For("zh").Translations;
        var phrases = console.GetManifestResourceNames().Where(name => name.EndsWith(".js", StringComparison.Ordinal) && !name.Contains("vendor"))
            .SelectMany(name => Phrase().Matches(new StreamReader(console.GetManifestResourceStream(name)).ReadToEnd()))
            .Select(match => match.Groups[1].Value)
            .Concat(typeof(ProblemCode).GetFields().Select(field => ((ProblemCode)field.GetValue(null)).Remedy)).ToHashSet();

        Assert.InRange(phrases.Count, 300, 3000);
        Assert.Empty(phrases.Except(chinese.Keys));
        Assert.All(chinese, phrase => Assert.Equal(Blanks(phrase.Key), Blanks(phrase.Value)));

        static IEnumerable<string> Blanks(string text) => Blank().Matches(text).Select(blank => blank.Value).Order();
    }

    [Fact]
    public void Sites_without_coordinates_are_placed_apart_and_in_the_order_of_their_roads()
    {
        var sites = TinyDay.Scenario.Sites;
        double[] along = [0, 0, 10, 40];
        var roads = new RoadTable(RoadSource.Table,
            [.. from a in sites.Index() from b in sites.Index() select new Road(a.Item.Id, b.Item.Id, Math.Abs(along[a.Index] - along[b.Index]))]);

        var points = SchematicLayout.Of(sites, roads);

        var lengths = points.Select(point => double.Hypot(point.X - points[0].X, point.Y - points[0].Y)).ToList();
        Assert.Equal(lengths.Distinct().Order(), lengths);
    }

    internal static List<List<object[]>> Sheets(byte[] workbook)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var reader = ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(workbook));
        List<List<object[]>> sheets = [];
        do
        {
            sheets.Add([]);
            while (reader.Read())
            {
                sheets[^1].Add([.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue)]);
            }
        }
        while (reader.NextResult());

        return sheets;
    }

    private static List<List<object[]>> Sheets(Workspace workspace) => Sheets(File.ReadAllBytes(workspace.Output("dispatch.xlsx")));

    [GeneratedRegex("""\bt\(\s*"([^"]+)""")]
    private static partial Regex Phrase();

    [GeneratedRegex(@"\{\d\}")]
    private static partial Regex Blank();
}
