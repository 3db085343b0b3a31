using System.IO.Compression;
using System.Text;
using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Ingestion;

public sealed class ScenarioReaderTests : IDisposable
{
    private readonly Workspace workspace = new();
    private readonly ProblemList problems = new();

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("demand.csv", "S2,mixed,143", "S2,mixed,lots", "demand.csv, row 3: tonnes is 'lots', which is not a number")]
    [InlineData("demand.csv", "S2,mixed,143", "S2,mixed,-1", "demand.csv, row 3: tonnes is -1, and must be from 0")]
    [InlineData("demand.csv", "S2,mixed,143", "S2,mixed,NaN", "demand.csv, row 3: tonnes is 'NaN'")]
    [InlineData("demand.csv", "S2,mixed,143", "S2,mixed,1,143", "demand.csv, row 3: the row has more cells")]
    [InlineData("demand.csv", "S2,mixed,143", "S2,\"mixed,143", "demand.csv, row 3: a quote is out of place")]
    [InlineData("demand.csv", "S2,", "S9,", "demand.csv, row 3: the site 'S9' is not in the sites table")]
    [InlineData("demand.csv", "S2,", "P1,", "demand.csv, row 3: 'P1' is not a production or backfill site")]
    [InlineData("demand.csv", "S2,", "S1,", "demand.csv, row 3: the demand of 'S1' for 'mixed' on 2026-03-02 is already given in row 2")]
    [InlineData("demand.csv", "2026-03-02,S2", "2026-02-30,S2", "demand.csv, row 3: date is '2026-02-30'")]
    [InlineData("demand.csv", "2026-03-02,S2", "2026-03-03,S2", "pick one with --date")]
    [InlineData("demand.csv", "tonnes", "heft", "demand.csv, row 1: the header lacks 'tonnes'")]
    [InlineData("sites.csv", "S2,production", "S1,production", "sites.csv, row 6: the site 'S1' is already given in row 5")]
    [InlineData("sites.csv", "S2,production", "S2,quarry", "sites.csv, row 6: kind is 'quarry', and must be one of depot")]
    [InlineData("sites.csv", "DEPOT,depot,30.576068,104.276259,,\n", "", "sites.csv: no site is a depot")]
    [InlineData("sites.csv", "104.245115,2", "104.245115,2.5", "sites.csv, row 6: trucks_per_interval is 2.5, which is not a whole number")]
    [InlineData("sites.csv", "30.570019,104.245115", "104.245115,30.570019", "sites.csv, row 6: lat is 104.245115, and must be from -90 to 90")]
    [InlineData("sites.csv", "pollution_per_tonne", "polution_per_tonne",
        "sites.csv, row 1: the column 'polution_per_tonne' is unknown; did you mean")]
    [InlineData("sites.csv", "pollution_per_tonne", "open_hours", "sites.csv, row 3: open_hours holds '0.2', which is not a window")]
    [InlineData("fleets.csv", "diesel,diesel", "diesel,steam", "fleets.csv, row 3: power is 'steam'")]
    [InlineData("fleets.csv", "10,15,", "10,0,", "fleets.csv, row 3: payload_t is 0")]
    [InlineData("fleets.csv", "10,15,", "10,,", "fleets.csv, row 3: payload_t is empty")]
    [InlineData("distances.csv", "DEPOT,P2,10.96", "DEPOT,P1,10.96",
        "distances.csv, row 3: the road from 'DEPOT' to 'P1' differs from the one in row 2")]
    [InlineData("settings.json", "shiftHours", "shiftHour", "settings.json, line 2: the setting 'shiftHour' is unknown; did you mean 'shiftHours'?")]
    [InlineData("settings.json", "5", "\"five\"", "settings.json, line 2: shiftHours is \"five\", and must be a number")]
    [InlineData("settings.json", "5", "5 5", "settings.json, line 2: this is not valid JSON")]
    [InlineData("settings.json", "5", "5, \"timeZone\": \"Mars/Olympus\"", "settings.json, line 2: timeZone is \"Mars/Olympus\"")]
    [InlineData("settings.json", "5", "5, \"minFee\": 6", "settings.json, line 2: minFee is 6, above maxFee of 5")]
    [InlineData("settings.json", "5", "48, \"intervalMinutes\": 1", "the shift has 2880 intervals, and must have 1 to 1,440")]
    public void Bad_input_is_refused_with_its_file_row_and_cause(string file, string before, string after, string message)
    {
        workspace.Edit(file, before, after);

        Assert.Contains(message, Refusal());
    }

    [Fact]
    public void Problems_in_several_tables_are_listed_together()
    {
        workspace.Edit("demand.csv", "143", "x");
        workspace.Edit("fleets.csv", "750", "y");

        Assert.Equal(2, Refusal().Split('\n').Length);
    }

    [Fact]
    public void A_missing_table_is_named()
    {
        File.Delete(workspace.Input("fleets.csv"));

        Assert.StartsWith("fleets.csv: the scenario folder has neither", Refusal());
    }

    [Fact]
    public void Text_in_another_encoding_is_refused_and_not_garbled()
    {
        File.AppendAllText(workspace.Input("sites.csv"), "มีนบุรี,backfill,30,104,1,\n", CodePagesEncodingProvider.Instance.GetEncoding(874));

        Assert.Equal("sites.csv, row 9: the text is in an unknown encoding, or is damaged here [E103]", Refusal());
    }

    [Fact]
    public void With_several_depots_each_fleet_must_name_its_own()
    {
        File.AppendAllText(workspace.Input("sites.csv"), "YARD,depot,30,104,,\n");

        Assert.Contains("fleets.csv, row 2: depot is empty, and must be one of DEPOT, YARD", Refusal());
    }

    [Fact]
    public void What_is_left_unused_is_warned_of()
    {
        workspace.Edit("fleets.csv", "driving_cost_per_hour", "driving_cost_per_hour,colour");
        File.AppendAllText(workspace.Input("distances.csv"), "ELSEWHERE,S1,3\n");

        Read();

        Assert.Collection(problems.Warnings, text => Assert.Contains("'colour' is not used", text), text => Assert.Contains("'ELSEWHERE'", text));
    }

    [Fact]
    public void A_date_picks_one_day_of_several()
    {
        workspace.Edit("demand.csv", "2026-03-02,S2", "2026-03-03,S2");

        Assert.Equal([new Demand("S2", "mixed", 143)], Read(new DateOnly(2026, 3, 3)).Demand);
    }

    [Fact]
    public void A_matrix_may_be_asymmetric_and_hold_zeros_and_gaps()
    {
        File.WriteAllText(workspace.Input("distances.csv"), ",S1,P1,D1\nS1,0,2.5,\nP1,0,0,7\n");

        Assert.Equal([new Road("S1", "P1", 2.5), new Road("P1", "S1", 0), new Road("P1", "D1", 7)], Read().Roads.Roads);
    }

    [Fact]
    public void Emission_constants_and_market_fees_can_be_set()
    {
        workspace.Settings("""{ "emissions": { "frontalArea": 10 }, "marketFees": { "mixed": 3 }, "rules": "paper" }""");

        var settings = Read().Settings;

        Assert.Equal((10, 3, 0), (settings.Emissions.FrontalArea, settings.MarketFeeOf("mixed"), settings.GreenToleranceOrDefault()));
    }

    [Fact]
    public async Task A_failed_formula_does_not_pass_for_a_missing_road()
    {
        File.Delete(workspace.Input("distances.csv"));
        File.WriteAllBytes(workspace.Input("distances.xlsx"), await Workbook.Of([["from", "to", "km"]]));
        using (var zip = ZipFile.Open(workspace.Input("distances.xlsx"), ZipArchiveMode.Update))
        {
            var part = zip.GetEntry("xl/worksheets/sheet1.xml");
            using var stream = part.Open();
            var xml = new StreamReader(stream).ReadToEnd();
            stream.SetLength(0);
            stream.Write(Encoding.UTF8.GetBytes(xml.Replace("</sheetData>", """<row r="2"><c r="C2" t="e"><v>#N/A</v></c></row></sheetData>""")));
        }

        Assert.Equal("distances.xlsx, row 2: the cell C2 holds a formula's error [E104]", Refusal());
    }

    [Fact]
    public void A_file_that_is_no_workbook_is_refused()
    {
        File.Move(workspace.Input("demand.csv"), workspace.Input("demand.xlsx"));

        Assert.StartsWith("demand.xlsx: the file is not a workbook", Refusal());
    }

    private Scenario Read(DateOnly? date = null) => ScenarioReader.Read(InputFiles.OfScenario(workspace.Scenario), date, problems);

    private string Refusal() => Assert.Throws<BadInputException>(() => Read()).Message;
}
