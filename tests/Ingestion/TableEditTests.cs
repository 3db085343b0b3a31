using System.Text;
using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Nights.Setups;
using CwPipeline.Platform.Storage;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Ingestion;

/// <summary>Editing a table's cells loses nothing else that its file says.</summary>
public class TableEditTests
{
    private const string Sites = "site,kind,lat,lon,trucks_per_interval\nYARD,depot,30.6,104.1,\nS1,production,30.61,104.1,2\n";

    private static readonly SetupTable Fleets = SetupTable.All.Single(table => table.Name == "fleets");

    private readonly ProblemList problems = new();

    [Fact]
    public void Titles_units_notes_unknown_columns_and_the_separator_stay_and_the_code_page_becomes_unicode()
    {
        const string Text = """
            车队一览
            车队;动力;车辆数;载重 (kg);自重;固定成本;每小时成本;备注
            ;;;;kg;;;
            东运;柴油;4;15000;15500;100,5;60;"旧车; 待换
            第二行"
            # 每周更新;;;;;;;

            """;
        var gbk = new NamedFile("Fleets.txt", CodePagesEncodingProvider.Instance.GetEncoding("gbk").GetBytes(Text));
        NamedFile[] files = [gbk, Town.Text("sites", Sites), new("settings.json", """{ "encoding": "gbk" }"""u8.ToArray())];

        var (file, city) = Edit(files, rows => rows[1][2] = "5");

        var fleet = city.Fleets.Single();
        Assert.Equal("Fleets.txt", file.Name);
        Assert.Equal("\uFEFF" + Text.Replace(";4;", ";5;", StringComparison.Ordinal), Encoding.UTF8.GetString(file.Content));
        Assert.Equal(("东运", 5, 15, 15.5, 100.5), (fleet.Id, fleet.Trucks, fleet.Payload, fleet.EmptyWeight, fleet.FixedCost));
    }

    [Fact]
    public async Task A_workbook_becomes_csv_with_a_warning_and_its_text_never_becomes_a_formula()
    {
        string[] header = ["fleet", "power", "trucks", "payload (kg)", "empty_weight_t", "fixed_cost", "driving_cost_per_hour", "phone"];
        var book = await Workbook.Of([header, ["east", "diesel", "4", "15000", "15.125", "100", "60", "=CMD()"]], hasCover: true);
        NamedFile[] files = [new("fleets.xlsx", book), Town.Text("sites", Sites)];

        var (file, city) = Edit(files, rows => rows[0][7] = "+86 28 5555-0100");
        Assert.Equal(["W104"], problems.All.Select(problem => problem.Code.Id));
        Edit(files, rows => rows[0][2] = "5");

        Assert.Equal("fleets.csv", file.Name);
        Assert.Equal((15, 15.125), (city.Fleets[0].Payload, city.Fleets[0].EmptyWeight));
        Assert.Contains(problems.All, problem => problem is { Code.Id: "E311", Place: "fleets.csv, row 2" });
    }

    [Fact]
    public async Task A_workbook_that_would_mean_something_else_as_csv_is_not_edited()
    {
        // The text cell's comma decides the table's decimal mark, which would turn the number 15.125 into thousands.
        string[] header = ["fleet", "power", "trucks", "payload_t", "empty_weight_t", "fixed_cost", "driving_cost_per_hour"];
        var book = await Workbook.Of([header, ["east", "diesel", "4", "15", "15", "15.125", "60,5"]]);

        Edit([new("fleets.xlsx", book), Town.Text("sites", Sites)], rows => rows[0][2] = "5");

        Assert.Equal(["E107"], problems.All.Select(problem => problem.Code.Id));
    }

    [Fact]
    public void A_unit_that_only_a_number_format_shows_is_written_into_the_cell()
    {
        var file = InputFiles.Read(Path.Combine(AppContext.BaseDirectory, "Ingestion", "Files", "unit-in-cell-format", "demand.xlsx"));

        var cells = EditableTable.Read(file, Columns.Demand, new Settings());

        Assert.Contains(cells.Rows[0], cell => cell.EndsWith(" kg", StringComparison.Ordinal));
    }

    [Fact]
    public void Every_samples_tables_mean_the_same_after_the_grid()
    {
        var folders = Directory.GetDirectories(Path.Combine(AppContext.BaseDirectory, "samples"))
            .Where(folder => File.Exists(Path.Combine(folder, "sites.csv"))).ToList();

        Assert.NotEmpty(folders);
        Assert.All(folders.Select(folder => SetupFiles.Read(folder, new ProblemList())), setup =>
        {
            var rewritten = SetupTable.Editable.Where(table => table.FileIn(setup.Files) is not null).Aggregate(
                setup.Files, (files, table) => table.ReplaceIn(files, table.CellsIn(files, setup.Settings).ToCsv($"{table.Name}.csv")));
            Assert.Equal(Document.Of(Read(setup.Files)).Id, Document.Of(Read(rewritten)).Id);
        });
    }

    [Fact]
    public void Roads_settings_and_headers_are_compared_too()
    {
        var fleets = "fleet,power,trucks,payload_t,empty_weight_t,fixed_cost,driving_cost_per_hour\neast,diesel,4,15,15,100,60\n";
        NamedFile[] before = [Town.Text("sites", Sites), Town.Text("fleets", fleets), Town.Text("distances", "from,to,km\nYARD,S1,2\nS1,YARD,2\n")];
        NamedFile[] after =
        [
            before[0], Town.Text("fleets", fleets.Replace("fleet,", "车队,", StringComparison.Ordinal)),
            Town.Text("distances", ",YARD,S1\nYARD,,2\nS1,3,\n"), new("settings.json", """{ "currency": "CNY" }"""u8.ToArray()),
        ];

        var changes = SetupComparison.Of(new SetupContent(before, Read(before)), new SetupContent(after, Read(after)));

        Assert.Equal(("车队", "fleet"), (changes[0].AddedColumns.Single(), changes[0].RemovedColumns.Single()));
        Assert.Equal(
            [("S1 → YARD", new CellChange("km", "2", "3")), ("currency", new CellChange("", "", "CNY"))],
            changes.SelectMany(change => change.Rows).Select(row => (row.Key, row.Cells.Single())));
    }

    private static Scenario Read(IReadOnlyList<NamedFile> files) => ScenarioReader.ReadSetup(files, new ProblemList());

    private (NamedFile File, Scenario City) Edit(NamedFile[] files, Action<IReadOnlyList<string[]>> change)
    {
        var settings = Read(files).Settings;
        var cells = Fleets.CellsIn(files, settings);
        change(cells.Rows);
        var file = new TableEdit(Cells: new EditedCells(cells.Header, cells.Rows)).Apply(Fleets, files, settings, problems);
        return (file, Read(Fleets.ReplaceIn(files, file)));
    }
}
