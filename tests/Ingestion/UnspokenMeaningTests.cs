using System.IO.Compression;
using System.Text;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Ingestion;

/// <summary>What a file says apart from its plain cells is applied, warned of or refused, and never passed over.</summary>
public class UnspokenMeaningTests
{
    private const string Sites =
        "site,kind,lat,lon,trucks_per_interval\nYARD,depot,30.6,104,\nDIG,production,30.62,104,9\nTIP,facility,30.65,104,9\n";
    private const string Fleets = "fleet,power,trucks,payload_t,empty_weight_t,fixed_cost,driving_cost_per_hour\nred,diesel,4,15,14,500,100\n";

    private readonly ProblemList problems = new();

    [Theory]
    [InlineData("windows-1252", "Müller Straße")]
    [InlineData("windows-1252", "Estação São João")]
    [InlineData("windows-1252", "Émile’s yard – nord")]
    [InlineData("big5", "台北市信義工地")]
    [InlineData("big5", "土方")]
    [InlineData("shift_jis", "東京都残土置場")]
    [InlineData("shift_jis", "ダンプ")]
    [InlineData("gb18030", "河边工地")]
    [InlineData("gb18030", "苏A")]
    public void A_code_page_is_told_by_its_bytes_and_named(string codePage, string name)
    {
        var day = Read(Encoded("demand.csv", $"date,site,material,tonnes\n2026-03-02,DIG,{name},90\n", codePage));

        Assert.Equal(name, day.Demand[0].Material);
        Assert.Contains(problems.All, problem => problem.Code == ProblemCode.GuessedEncoding);
    }

    [Theory]
    [InlineData("big5", "廢")]
    [InlineData("windows-1251", "грунт")]
    [InlineData("euc-kr", "토사")]
    public void The_setting_decides_where_the_bytes_do_not(string codePage, string name)
    {
        var day = Read(
            Encoded("demand.csv", $"date,site,material,tonnes\n2026-03-02,DIG,{name},90\n", codePage),
            Text("settings.json", $$"""{ "encoding": "{{codePage}}" }"""),
            Text("sites.csv", Sites.Replace("YARD", "车场", StringComparison.Ordinal)));

        Assert.Equal((name, "车场", 0), (day.Demand[0].Material, day.Sites[0].Id, problems.WarningCount));
    }

    [Theory]
    [InlineData("date,site,weight\nyyyy-mm-dd,id,kg\n2026-03-02,DIG,90000\n")]
    [InlineData("date,site,weight\n,,(t)\n2026-03-02,DIG,90\n")]
    [InlineData("date,site,tonnes\n,,-\n2026-03-02,DIG,90\n")]
    [InlineData("```csv\ndate,site,tonnes\n2026-03-02,DIG,90\n```\n")]
    [InlineData("date,site,weight (kg)\n,,kg\n2026-03-02,DIG,90000\n")]
    [InlineData("date,site,Quantity,Unit of Measure\n2026-03-02,DIG,90000,kg\n")]
    [InlineData("Week 10\nsite,2026-03-01,2026-03-02 (kg),Total\nDIG,5,90000,x\nTotal,5,90000,\n")]
    [InlineData("site,2/3/2026,13/3/2026\nDIG,90,\n")]
    [InlineData("日期,工地,重量（公噸）\n民國115年3月2日,DIG,90\n")]
    public void Each_of_these_is_90_tonnes(string demand) => Assert.Equal([new Demand("DIG", "mixed", 90)], Read(Text("demand.csv", demand)).Demand);

    [Theory]
    [InlineData("demand.csv", "date,site,weight\n,,m³\n2026-03-02,DIG,90\n")]
    [InlineData("demand.csv", "date,site,weight (t)\n,,kg\n2026-03-02,DIG,90\n")]
    [InlineData("demand.csv", "date,site,weight_lbs\n2026-03-02,DIG,90\n")]
    [InlineData("demand.csv", "In cubic metres\nsite,2026-03-02\nDIG,90\n")]
    [InlineData("demand.csv", "site,2026-03-02 (m3)\nDIG,90\n")]
    [InlineData("distances.csv", "from,to,distance_miles\nDIG,TIP,3\n")]
    [InlineData("fleets.csv", "fleet,power,trucks,payload,tare,fixed cost (cents),driving_cost_per_hour\nred,diesel,4,15,14,500,100\n")]
    [InlineData("sites.csv", "site,kind,lat,lon (BD-09),trucks_per_interval\nYARD,depot,30.6,104,\n")]
    [InlineData("sites.csv", "坐标系：百度\nsite,kind,lat,lon,trucks_per_interval\nYARD,depot,30.6,104,\n")]
    public void A_unit_or_a_datum_that_cannot_be_converted_is_refused(string name, string text) =>
        Assert.Contains("[E204]", Assert.Throws<BadInputException>(() => Read(Text(name, text))).Message);

    [Theory]
    [InlineData("fleets.csv", "fixed_cost", "fixed_cost (per month)", true)]
    [InlineData("fleets.csv", "driving_cost_per_hour", "driving_cost_per_hour (USD/km)", true)]
    [InlineData("fleets.csv", "payload_t", "payload (t) (per axle)", true)]
    [InlineData("fleets.csv", "fixed_cost", "Fixed cost (EUR per truck per day)", false)]
    [InlineData("fleets.csv", "driving_cost_per_hour", "driving_cost_per_hour (元/小时)", false)]
    [InlineData("sites.csv", "trucks_per_interval", "bays,open_hours (UTC)", true)]
    public void A_header_that_says_more_than_is_applied_is_warned_of(string name, string header, string written, bool isWarned)
    {
        Read(Text(name, (name == "sites.csv" ? Sites : Fleets).Replace(header, written, StringComparison.Ordinal)));

        Assert.Equal(isWarned, problems.All.Any(problem => problem.Code == ProblemCode.UnusedHeaderText));
    }

    [Theory]
    [InlineData("site,kind,lat,lon (GCJ-02),")]
    [InlineData("Coordinates from AMap\nsite,kind,lat,lon,")]
    public void A_datum_counts_wherever_the_file_names_it(string header) => Assert.InRange(
        Read(Text("sites.csv", Sites.Replace("site,kind,lat,lon,", header, StringComparison.Ordinal))).Sites[0].Location.Value.Longitude,
        103.99, 103.999);

    [Fact]
    public void A_plans_header_may_name_its_zone()
    {
        var plan = Text("dispatch.csv", """
            truck,fleet,leg,from,to,depart (UTC),arrive (UTC+1),material,tonnes
            red-1,red,1,YARD,DIG,2026-03-02 00:00,2026-03-02 01:10,,0
            """);

        var order = DispatchReader.Read(plan, Read(), problems).Orders[0];

        Assert.Equal((TinyDay.At(0), TinyDay.At(1)), (order.Depart, order.Arrive));
    }

    [Fact]
    public void Settings_may_stand_in_quotes_and_give_the_order_of_dates()
    {
        var day = Read(
            Text("settings.json", """{ "marketFee": "4.5", "speedKmh": " 32,5", "skipBadRows": "true", "dateOrder": "mdy" }"""),
            Text("demand.csv", "date,site,tonnes\n3/2/2026,DIG,90\n"));

        Assert.Equal((4.5, 32.5, true, 1), (day.Settings.MarketFee, day.Settings.SpeedKmh, day.Settings.SkipBadRows, day.Demand.Count));
        Assert.Throws<BadInputException>(() => Read(Text("settings.json", """{ "maxSubsidy": "1,450" }""")));
    }

    [Theory]
    [InlineData("""#,##0" kg";[Red]-0""", "kg", 1)]
    [InlineData(@"0.0\ \t", "t", 1)]
    [InlineData("#,##0,\" t\"", "t", 1000)]
    [InlineData("0.00吨", "吨", 1)]
    [InlineData("""_-[$€-407]* #,##0.00_-""", null, 1)]
    [InlineData("#,##0,", null, 1)]
    [InlineData("General", null, 1)]
    public void A_number_format_gives_the_words_that_it_shows(string format, string words, double divisor) =>
        Assert.Equal(new NumberFormat(words, divisor), NumberFormat.Of(format));

    [Theory]
    [InlineData("<c r=\"C2\"><f>9*10</f></c>", "", "never been calculated [E104]")]
    [InlineData("<c r=\"C2\"><f>9*10</f><v></v></c>", "", "never been calculated [E104]")]
    [InlineData("<c r=\"C2\" t=\"e\"><f>1/0</f><v>#DIV/0!</v></c>", "", "formula's error [E104]")]
    [InlineData("<c r=\"C2\"><f>9*10</f><v>0</v></c>", "<calcPr fullCalcOnLoad=\"1\"/>", "[W103]")]
    [InlineData("<c r=\"C2\"><f>9*10</f><v>90</v></c>", "<calcPr calcMode=\"manual\"/>", "[W103]")]
    [InlineData("<c r=\"C2\"><f>9*10</f><v>90</v></c><c r=\"D2\" t=\"str\"><f>\"\"</f><v/></c>", "", null)]
    public void A_formula_without_a_fresh_result_is_reported(string cells, string calculation, string report)
    {
        _ = Record.Exception(() => Read(Xlsx(cells, calculation: calculation)));

        Assert.Equal(report is null ? 0 : 1, problems.All.Count);
        Assert.All(problems.All, problem => Assert.EndsWith(report, $"{problem}"));
    }

    [Theory]
    [InlineData(" hidden=\"1\"", "", "", "row 2: the row is hidden")]
    [InlineData("", "<cols><col min=\"3\" max=\"3\" width=\"9\" customWidth=\"1\" hidden=\"1\"/></cols>", "", "the column for tonnes is hidden")]
    [InlineData("", "", " state=\"veryHidden\"", "read from the hidden sheet 'S'")]
    public void What_a_workbook_hides_is_read_with_a_warning(string row, string columns, string sheet, string warning)
    {
        Assert.Equal(90, Read(Xlsx("<c r=\"C2\"><v>90</v></c>", row, columns, sheet)).Demand[0].Tonnes);
        Assert.Contains(warning, Assert.Single(problems.Warnings));
    }

    [Theory]
    [InlineData("plain.xls", "")]
    [InlineData("hidden.xls", "W204 W204")]
    [InlineData("error.xls", "E104")]
    public void The_old_workbook_is_read_with_the_same_care(string name, string codes)
    {
        var file = new NamedFile("demand.xls", File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Ingestion/Files/old-workbooks", name)));
        var sites = Text("sites.csv", Sites.Replace("DIG,", "河边工地,production,30.6,104,9\ntower,", StringComparison.Ordinal));

        Scenario day = null;
        _ = Record.Exception(() => day = Read(file, sites));

        Assert.Equal(codes == "E104" ? null : [1450, 240.5, 300], day?.Demand.Select(row => row.Tonnes).ToArray());
        Assert.Equal(codes, string.Join(' ', problems.All.Select(problem => problem.Code.Id).Where(code => code != "W202")));
    }

    private static NamedFile Text(string name, string text) => new(name, Encoding.UTF8.GetBytes(text));

    private static NamedFile Encoded(string name, string text, string codePage) =>
        new(name, CodePagesEncodingProvider.Instance.GetEncoding(codePage).GetBytes(text));

    /// <summary>A demand workbook with one row, written as XML so that it can hold what no library would write.</summary>
    private static NamedFile Xlsx(string lastCells, string row = "", string columns = "", string sheet = "", string calculation = "")
    {
        const string Main = "xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\"";
        const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        using var content = new MemoryStream();
        using (var zip = new ZipArchive(content, ZipArchiveMode.Create))
        {
            Add(zip, "xl/workbook.xml",
                $"""<workbook {Main} xmlns:r="{Links}"><sheets><sheet name="S" sheetId="1"{sheet} r:id="a"/></sheets>{calculation}</workbook>""");
            Add(zip, "xl/_rels/workbook.xml.rels", $"""
                <Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
                <Relationship Id="a" Type="{Links}/worksheet" Target="worksheets/one.xml"/></Relationships>
                """);
            Add(zip, "xl/worksheets/one.xml", $"""
                <worksheet {Main}>{columns}<sheetData><row r="1">{Cell("A1", "date")}{Cell("B1", "site")}{Cell("C1", "tonnes")}</row>
                <row r="2"{row}>{Cell("A2", "2026-03-02")}{Cell("B2", "DIG")}{lastCells}</row></sheetData></worksheet>
                """);
        }

        return new NamedFile("demand.xlsx", content.ToArray());

        static string Cell(string at, string text) => $"""<c r="{at}" t="inlineStr"><is><t>{text}</t></is></c>""";

        static void Add(ZipArchive zip, string path, string xml)
        {
            using var writer = new StreamWriter(zip.CreateEntry(path).Open());
            writer.Write(xml);
        }
    }

    /// <summary>Reads a hamlet in which these files replace their namesakes.</summary>
    private Scenario Read(params NamedFile[] files)
    {
        NamedFile[] plain = [Text("sites.csv", Sites), Text("fleets.csv", Fleets), Text("demand.csv", "date,site,tonnes\n2026-03-02,DIG,90\n")];
        return ScenarioReader.Read(
            [.. files.UnionBy(plain, file => Path.GetFileNameWithoutExtension(file.Name))], new DateOnly(2026, 3, 2), problems);
    }
}
