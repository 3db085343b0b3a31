using System.IO.Compression;
using System.Net;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CwPipeline.Core;
using CwPipeline.Core.Verification;
using CwPipeline.Domain;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Reporting;
using CwPipeline.Reporting.Audit;
using CwPipeline.Reporting.Localization;
using CwPipeline.Reporting.Outputs;
using CwPipeline.Reporting.Views;
using CwPipeline.Tests.Support;
using CwPipeline.WebConsole.Views;
using Microsoft.Playwright;

namespace CwPipeline.Tests.Reporting;

/// <summary>The rules of the road in every output, on <see cref="RoadDay"/>.</summary>
public class RoadOutputTests
{
    private readonly DispatchSchedule schedule = new(RoadDay.Checked());

    [Fact]
    public void A_sheet_gives_the_whole_day_in_order_with_its_breaks_and_charge()
    {
        string[] expected =
        [
            "E-1", "2026-03-02 · fleet electric · loads: 2 · 30 t", "Driver: first driver · Carrier: Green",
            "Start from D with a full battery of 50 kWh. The charge left is on arrival.",
            "#|Leave|Drive to|Arrive|Task|Charge left",
            "1|08:00|S|08:10|Load 15 t mixed|45 kWh (90%)",
            "2|08:20|B|08:30|Unload 15 t mixed|35 kWh (70%)",
            "3|08:40|C|08:50|Charge 15 kWh, until 09:10|30 kWh (60%)",
            "Break from 08:50 to 09:10 at C",
            "4|09:10|S|09:20|Load 15 t mixed|40 kWh (80%)",
            "5|09:30|F|09:40|Unload 15 t mixed|30 kWh (60%)",
            "6|09:50|D|10:00|End of shift|25 kWh (50%)",
            "Break from 10:40 to 10:50 at D",
            "GREY-1", "2026-03-02 · fleet greyfleet · loads: 1 · 15 t", "Driver: grey driver · Carrier: Grey", "Start from D.",
            "#|Leave|Drive to|Arrive|Task",
            "Break from 08:50 to 09:10 at D",
            "1|09:20|GREYPIT|09:30|Load 15 t mixed, until 10:00",
        ];

        var lines = Lines(OrderSheets.Write(schedule, Localizer.English));

        Assert.Equal(expected, lines.Skip(lines.LastIndexOf("E-1")).Take(expected.Length));
    }

    [Fact]
    public void A_gate_knows_the_driver_and_a_charger_the_energy()
    {
        var lines = Lines(ArrivalLists.Write(schedule, Localizer.English));

        Assert.Contains("09:30|GREY-1|grey driver · Grey|D|Load 15 t mixed, until 10:00", lines);
        Assert.Contains("2026-03-02 · arrivals: 1 · 15 kWh", lines);
        Assert.Contains("08:50|E-1|first driver · Green|Charge 15 kWh, until 09:10|30 kWh (60%)", lines);
    }

    [Fact]
    public async Task The_workbook_has_the_same_facts_in_columns()
    {
        var sheets = PrintedOutputTests.Sheets((await DispatchWorkbook.Write(schedule, Localizer.English)).Content);

        Assert.Equal(["Task", "Driver", "Carrier", "Service ends", "Charge left, kWh", "Charged, kWh"], sheets[0][0][10..]);
        Assert.Equal(["Charge 15 kWh", "first driver", "Green", TinyDay.At(7).DateTime, 30.0, 15.0], sheets[0][3][10..]);
        Assert.Equal(["GREY-1", "greyfleet", 0.0, "D", TinyDay.At(5).DateTime, TinyDay.At(7).DateTime], sheets[2][3][..6]);
        Assert.Equal(["Green", 1.0, 30.0, 10.0, 75.0, 20.0, 465.0], sheets[3][1]);
    }

    [Fact]
    public async Task In_chinese_only_names_and_units_stay_in_latin_letters()
    {
        var chinese = Localizer.For("zh");
        var sheets = PrintedOutputTests.Sheets((await DispatchWorkbook.Write(schedule, chinese)).Content);

        var text = string.Join(' ', Lines(OrderSheets.Write(schedule, chinese)).Concat(Lines(ArrivalLists.Write(schedule, chinese)))
            .Concat(sheets.SelectMany(sheet => sheet).SelectMany(row => row.OfType<string>())));

        Assert.Equal(
            ["Green", "Grey", "driver", "electric", "first", "grey", "greyfleet", "kWh", "mixed"],
            Regex.Matches(text, "[A-Za-z]*[a-z][A-Za-z]*").Select(word => word.Value).Distinct().Order(StringComparer.Ordinal));
    }

    [Fact]
    public void The_summary_and_the_audit_record_split_the_figures_by_carrier()
    {
        var (summary, recorded) = (JsonNode.Parse(SummaryJson.Write(schedule.Day).Content)["dispatch"], DecisionFigures.Figures(schedule.Day));

        Assert.Equal((40, 4, 20), ((double)summary["kwh"], (double)summary["gridPollution"], (double)summary["gridCo2Kg"]));
        Assert.Equal(
            """{"profit":465,"pollution":10,"fees":75,"subsidy":20,"hauledTonnes":30,"trucks":{"electric":1}}""",
            summary["carriers"]["Green"].ToJsonString());
        Assert.Equal((double)summary["profit"], 465 + (double)summary["carriers"]["Grey"]["profit"], 2);
        Assert.Equal((465, 20), (recorded["dispatch.carriers.Green.profit"], recorded["dispatch.carriers.Green.subsidy"]));
    }

    [Fact]
    public void The_report_states_the_rules_the_batteries_the_carriers_and_the_chargers()
    {
        var lines = Lines(ReportPage.Write(schedule, Localizer.English));

        Assert.Subset(
            lines.ToHashSet(),
            new HashSet<string>
            {
                "Electric trucks use 40 kWh and make 1 charging stop. No battery falls below 50%.",
                "Breaks: every driver rests for 20 minutes within 08:50-09:20, and 10 minutes within 10:40-11:00.",
                "Traffic: driving takes 1.5 times as long during 17:00-19:00.",
                "Ban: diesel trucks may not drive to or from zone core during 08:00-09:00 and 22:00-24:00.",
                "electric|50.00|25.00|50.00|1|15.00",
                "CO₂ from the grid, kg|20.00",
                "Green|1|30.00|10.00|75.00|20.00|465.00",
                "C|Charger|||0.00|0.00|1|15.00|11.11",
            });
        Assert.Equal(2, lines.Count(line => line.StartsWith("Ban", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task A_day_without_the_rules_shows_nothing_of_them()
    {
        var tiny = TinyDay.Scenario;
        var day = new CheckedDay(tiny, tiny.Roads, 1, Scheme.Market, CheckedPlan.Of(tiny, tiny.Roads, TinyDay.Plan, Scheme.Market, _ => null), null);

        var text = await Everything(new DispatchSchedule(day)) + Text(SummaryJson.Write(day))
            + Text(ReportPage.Write(new DispatchSchedule(day), Localizer.English));

        Assert.DoesNotMatch("(?i)kwh|driver|carriers|charge|remark|Break from|zone", text);
        Assert.Equal(["dispatch.profit", "dispatch.pollution", "dispatch.fees", "dispatch.subsidy"], DecisionFigures.Figures(day).Keys);
    }

    [Fact]
    public void A_long_service_holds_its_bay_throughout()
    {
        var site = SiteDay.Of(schedule, schedule.Day.Scenario.Network()).Single(site => site.Id == "GREYPIT");

        Assert.Equal([0, 1, 0, 0, 0], site.Arrivals.Skip(8).Take(5));
        Assert.Equal([0, 1, 1, 1, 0], site.InService.Skip(8).Take(5));
    }

    [Fact]
    public void A_declared_ban_is_a_disruption_with_columns_of_its_own()
    {
        var ban = new Disruption(DisruptionKind.Ban, "core", TinyDay.At(3), TinyDay.At(3)) { Ban = RoadDay.Smog with { Fleet = "greyfleet" } };
        var closure = new Disruption(DisruptionKind.Closure, "B", TinyDay.At(3), TinyDay.At(9));

        Assert.Equal(
            [
                "planned_at,kind,truck,fleet,site,from,until,material,tonnes,zone,power,hours",
                "2026-03-02T08:30:00+08:00,closure,,,B,2026-03-02T09:30:00+08:00,,,,,,",
                "2026-03-02T08:30:00+08:00,ban,,greyfleet,,2026-03-02T08:30:00+08:00,,,,core,diesel,08:00-09:00 22:00-24:00",
            ],
            Csv(Replanned(closure, ban), "disruptions.csv"));
        Assert.EndsWith(",tonnes", Csv(Replanned(closure), "disruptions.csv")[0]);
        Assert.Contains("08:30: diesel trucks of fleet greyfleet may not drive to or from zone core during", Synopsis.Of(Replanned(ban)));
    }

    [Fact]
    public void A_truck_that_cannot_get_home_is_named_and_its_sheet_says_where_to_stay()
    {
        var ban = new Disruption(DisruptionKind.Ban, "", TinyDay.At(13), TinyDay.At(13)) { Ban = new Ban { Fleet = "greyfleet" } };
        var scenario = RoadDay.Scenario() with { Replan = new Replan(RoadDay.Plan(), TinyDay.At(13), [ban]) };

        var day = RoadDay.Checked(scenario, new Plan([.. RoadDay.Plan().Orders.SkipLast(1)]));

        Assert.Contains("keeps these trucks from getting home: GREY-1 at F.", Synopsis.Of(day));
        Assert.Single(Lines(OrderSheets.Write(new DispatchSchedule(day), Localizer.English)), line => line.Contains("cannot get home. Stay at F"));
    }

    [Fact]
    public void The_days_bans_are_written_beside_its_notes_and_do_not_outlive_them()
    {
        using var workspace = new Workspace();
        var noted = RoadDay.Checked(RoadDay.Scenario() with { Notes = ["A ban was added."] });

        OutputFolder.Write(workspace.Out, [.. CsvOutputs.Write(noted)]);
        Assert.Equal(
            ["hours,zone,fleet,power,date", "08:00-09:00 22:00-24:00,core,,diesel,", "06:00-07:00,,greyfleet,,"],
            File.ReadAllLines(workspace.Output("planned-bans.csv")));

        OutputFolder.Write(workspace.Out, [.. CsvOutputs.Write(schedule.Day)]);
        Assert.False(File.Exists(workspace.Output("planned-bans.csv")));
    }

    [Fact]
    public async Task One_carriers_day_holds_nothing_of_another()
    {
        var day = Replanned(
            new Disruption(DisruptionKind.Breakdown, "GREY-1", TinyDay.At(3), TinyDay.At(16)) { Fleet = "greyfleet" },
            new Disruption(DisruptionKind.Tonnage, "GREYPIT", TinyDay.At(3), TinyDay.At(3)) { Material = "mixed", Tonnes = 15 },
            new Disruption(DisruptionKind.Ban, "", TinyDay.At(3), TinyDay.At(3)) { Ban = RoadDay.Smog with { Fleet = "greyfleet" } },
            new Disruption(DisruptionKind.Closure, "B", TinyDay.At(3), TinyDay.At(9)));
        var (before, after) = (schedule.ForCarrier("Green"), new DispatchSchedule(day).ForCarrier("Green"));
        object[] views =
        [
            after.Day.Scenario, after.Day.Scheme, after.Day.Logs, after.Trucks, FlowMap.Of(after.Day), Comparison.Of(before, after),
            SiteDay.Of(after, schedule.Day.Scenario.Network()),
        ];

        var (text, summary) = (await Everything(after) + JsonSerializer.Serialize(views), DaySummary.Of(after));

        Assert.DoesNotContain("grey", text, StringComparison.OrdinalIgnoreCase);
        Assert.Equivalent(schedule.Trucks[0], Assert.Single(before.Trucks));
        Assert.Equal((465, 30, null, 1), (summary.Profit, summary.HauledTonnes, summary.ProfitBound, summary.Bans.Count));
        Assert.Equal("B", Assert.Single(summary.Disruptions).Subject);
    }

    [Fact]
    public void A_carrier_is_told_only_of_its_own_unserved_loads_and_without_the_detail()
    {
        UnservedDemand[] unserved = [new("S", "mixed", 15, "bays: S is full"), new("GREYPIT", "mixed", 15, "too few trucks: add about 9 for all")];

        var limited = (schedule.Day with { Dispatch = schedule.Day.Dispatch with { Unserved = unserved } }).ForCarrier("Grey");

        Assert.Equal(new UnservedDemand("GREYPIT", "mixed", 15, "too few trucks"), Assert.Single(limited.Unserved));
    }

    [Theory]
    [InlineData("Nobody")]
    [InlineData("")]
    public async Task A_carrier_with_no_fleet_sees_no_trucks(string carrier)
    {
        var limited = schedule.ForCarrier(carrier);

        Assert.DoesNotMatch("(?i)grey|green|E-1", await Everything(limited) + JsonSerializer.Serialize(DaySummary.Of(limited)));
        Assert.Equal(0, limited.Day.Dispatch.Figures.Profit);
    }

    [Theory]
    [InlineData("<script>alert(1)</script>")]
    [InlineData("=CMD(\"{0}\")")]
    public async Task A_hostile_plate_driver_or_carrier_stays_text(string name)
    {
        var hostile = new DispatchSchedule(RoadDay.Checked(RoadDay.Scenario(name, name, name), RoadDay.Plan(name)));
        NamedFile[] pages =
        [
            OrderSheets.Write(hostile, Localizer.English), ArrivalLists.Write(hostile, Localizer.English),
            ReportPage.Write(hostile, Localizer.English), ReportPage.Write(hostile, Localizer.For("zh")),
        ];
        var workbook = (await DispatchWorkbook.Write(hostile, Localizer.English)).Content;

        Assert.All(pages, page => Assert.DoesNotContain("<script", Text(page)));
        Assert.Contains($"Driver: {name} · Carrier: {name}", Lines(pages[0]));
        Assert.DoesNotMatch("(?m)(^|,)\"?=", Text(CsvOutputs.Dispatch(hostile.Day)));
        Assert.Equal(3, PrintedOutputTests.Sheets(workbook)[0][1].Count(name.Equals));
        Assert.NotNull(JsonNode.Parse(SummaryJson.Write(hostile.Day).Content)["dispatch"]["carriers"][name]);
        using var zip = new ZipArchive(new MemoryStream(workbook));
        Assert.All(zip.Entries, part => Assert.DoesNotMatch("<f[ >]", new StreamReader(part.Open()).ReadToEnd()));
    }

    [SkippableFact]
    public async Task Thirty_legs_and_two_breaks_print_on_one_page()
    {
        var executable = Browser.Executable();
        var scenario = RoadDay.Scenario()
            .WithSite("S", site => site with { Name = "Riverside metro station, north shaft", ServiceMinutes = 20 })
            .WithSite("F", site => site with { Name = "Eastern district recycling plant" })
            .WithSettings(settings => settings with { ShiftHours = 16, Traffic = [], Breaks = [new(20, new(480, 510)), new(20, new(1380, 1440))] });
        scenario = scenario with { Demand = [new("S", "mixed", 225)], Fleets = [scenario.Fleets[0] with { BatteryKwh = 400 }, scenario.Fleets[1]] };
        int[] departures = [.. Enumerable.Range(0, 31).Select(leg => 3 + (5 * leg + 1) / 2)];
        var tour = RoadDay.Tour("E-1", "electric", $"D {string.Concat(Enumerable.Repeat("S F ", 15))}D", departures);
        var longDay = new DispatchSchedule(RoadDay.Checked(scenario, new Plan([.. tour])));
        using var driver = await Playwright.CreateAsync();
        await using var chromium = await driver.Chromium.LaunchAsync(new() { ExecutablePath = executable });
        var page = await chromium.NewPageAsync();

        foreach (var (language, paper) in new[] { ("en", "Letter"), ("en", "A4"), ("zh", "Letter") })
        {
            await page.SetContentAsync(Text(OrderSheets.Write(longDay, Localizer.For(language))));
            var pdf = await page.PdfAsync(new() { Format = paper, Margin = new() { Top = "15mm", Bottom = "15mm", Left = "15mm", Right = "15mm" } });

            Assert.Equal(33, await page.Locator("tbody tr").CountAsync());
            Assert.Equal((language, paper, 1), (language, paper, Regex.Count(Encoding.Latin1.GetString(pdf), @"/Type /Page\b")));
        }
    }

    private static CheckedDay Replanned(params Disruption[] disruptions) =>
        RoadDay.Checked(RoadDay.Scenario() with { Replan = new Replan(RoadDay.Plan(), TinyDay.At(3), disruptions) });

    private static string[] Csv(CheckedDay day, string name) => Text(CsvOutputs.Write(day).Single(file => file.Name == name)).TrimEnd().Split('\n');

    private static string Text(NamedFile file) => Encoding.UTF8.GetString(file.Content);

    /// <summary>A page's text: a line for each paragraph and each row, with bars between the cells.</summary>
    private static List<string> Lines(NamedFile page) =>
    [
        .. Text(page).Split("</style>")[1].Split('\n')
            .Select(line => Regex.Replace(Regex.Replace(line, "<tr[^>]*><t[dh][^>]*>", ""), "<t[dh]( [^>]*)?>", "|"))
            .Select(line => WebUtility.HtmlDecode(Regex.Replace(line, "<[^>]*>", ""))).Where(line => line.Length > 0),
    ];

    /// <summary>The text of all that is handed on to drivers, gates and offices.</summary>
    private static async Task<string> Everything(DispatchSchedule schedule) => string.Join('\n', (string[])
    [
        Text(OrderSheets.Write(schedule, Localizer.English)), Text(ArrivalLists.Write(schedule, Localizer.English)),
        Text(CsvOutputs.Dispatch(schedule.Day)),
        .. PrintedOutputTests.Sheets((await DispatchWorkbook.Write(schedule, Localizer.English)).Content).SelectMany(sheet => sheet)
            .Select(row => string.Join(' ', row)),
    ]);
}
