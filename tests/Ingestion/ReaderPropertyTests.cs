using System.Globalization;
using System.Text;
using CsCheck;
using CwPipeline.Core.Gps;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Ingestion;

/// <summary>However a file is damaged, it is read or refused by name. Any other exception fails the test.</summary>
public class ReaderPropertyTests
{
    private const string Settings = """
        { "timeZone": "Asia/Shanghai", "shiftHours": 10, "marketFees": { "soil": 3 }, "skipBadRows": true, "gps": { "columns": "lat=3" } }
        """;

    private const string Trace = "truck,time,lat,lon\nA,2026-03-02 08:00:00,30.631,104.125\nA,2026-03-02 08:09:00,30.631,104.125\n" +
        "A,1772410800,30.64,104.14\nA,2026/3/2 8:30,30.65,104.16\nA,2026-03-02T00:40:00Z,30.65,104.16\n";

    private const string Gpx = """
        <gpx><trk><name>A</name><trkseg><trkpt lat="30.631" lon="104.125"><time>2026-03-02T00:00:00Z</time></trkpt>
        <trkpt lat="30.631" lon="104.125"><time>2026-03-02T00:09:00Z</time></trkpt></trkseg></trk></gpx>
        """;

    private static readonly Gen<byte[]> Splinter = Gen.OneOf(
        Gen.Byte.Array[0, 3],
        AnyOf(
            "", ",", ";", "\t", "\n", "\r", "\"", "'", ".", "-", "+", "e", "E999", "9999999999999999999999", "0", "0000", "年", "：", "（kg）", "合计", "１",
            "\uFEFF", "\uFFFE", "😀", "NaN", "T", "Z", "/", "\\ud800", " ", "#", "tower", "24:00", "<", "&").Select(Encoding.UTF8.GetBytes));

    public static TheoryData<string> Files => [.. Town.Tables.Keys.Select(table => $"{table}.csv"), "matrix", "settings.json", "demand.xlsx"];

    [Theory]
    [MemberData(nameof(Files))]
    public async Task A_damaged_table_never_crashes_its_reader(string name)
    {
        var clean = name switch
        {
            "matrix" => Town.Text("distances", ",车场,tower,plant\n车场,0,7.2,1\ntower,,0,3.5\nplant,1,2,0\n"),
            "settings.json" => new NamedFile(name, Encoding.UTF8.GetBytes(Settings)),
            "demand.xlsx" => new NamedFile(name, await Workbook.Of(Town.Rows("demand"))),
            _ => Town.Text(name[..^4], Town.Tables[name[..^4]]),
        };

        RequireNoCrash(Damaged(clean.Content, 400), content => Town.Read(clean with { Content = content }));
    }

    [Theory]
    [InlineData(Trace)]
    [InlineData(Gpx)]
    public void Nor_does_a_damaged_trace(string text)
    {
        using var workspace = new Workspace();
        var city = ScenarioReader.ReadSetup([.. Town.Tables.Select(table => Town.Text(table.Key, table.Value))], new ProblemList());

        RequireNoCrash(Damaged(Encoding.UTF8.GetBytes(text), 600), content =>
        {
            File.WriteAllBytes(workspace.PathOf("trace"), content);
            var tables = new SurveyTables(Survey.Of([(workspace.PathOf("trace"), "trace.csv")], city), null);
            return tables.Synopsis() + tables.Files().Count;
        });
    }

    [Fact]
    public void A_number_in_any_convention_has_its_value_among_its_readings()
    {
        var conventions = AnyOf((",", "."), (".", ","), (" ", ","), ("'", "."), ("", "."), ("", ","));
        foreach (var (thousandths, (group, mark)) in Gen.Select(Gen.Long[-9_999_999_999, 9_999_999_999], conventions).Cases(3000))
        {
            var value = thousandths % 3 == 0 ? thousandths % 9999 : thousandths / 1000m;
            var numeral = ParsedNumber.Of(
                value.ToString("#,0.###", new NumberFormatInfo { NumberGroupSeparator = group, NumberDecimalSeparator = mark }));

            Assert.Equal((double)value, mark == "." ? numeral.WithPoint : numeral.WithComma);
        }
    }

    private static Gen<T> AnyOf<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(index => values[index]);

    private static IEnumerable<byte[]> Damaged(byte[] clean, int count) =>
        Gen.Select(Gen.Int[0, clean.Length], Gen.Int[0, 6], Splinter).Array[1, 3].Cases(count * RandomDay.Effort)
            .Select(edits => edits.Aggregate(clean, (bytes, edit) =>
            [.. bytes.Take(edit.Item1), .. edit.Item3, .. bytes.Skip(edit.Item1 + edit.Item2)]));

    private static void RequireNoCrash(IEnumerable<byte[]> files, Func<byte[], string> read)
    {
        var outcomes = files.Select(content =>
        {
            try
            {
                return read(content).Length > 0;
            }
            catch (BadInputException refusal)
            {
                Assert.Matches(@"\w\.(csv|xlsx|json)", refusal.Message);
                return false;
            }
        }).ToHashSet();

        Assert.Contains(false, outcomes);
    }
}
