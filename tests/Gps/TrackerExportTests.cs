using System.Text;
using CwPipeline.Host;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Gps;

/// <summary>One truck's three loads from DIG1 to TIP on 2026-03-02, in the forms that tracking systems export.</summary>
public class TrackerExportTests
{
    private const string ThreeLoads = "2026-03-02,DIG1,out,3,45";

    [Theory]
    [InlineData("gps-date-order", "trace.csv", "")]
    [InlineData("gps-date-order", "month-name.csv", "")]
    [InlineData("gps-date-order", "microseconds.csv", "")]
    [InlineData("gps-date-order", "microdegrees.csv", "")]
    [InlineData("gps-date-order", "time-only.csv", "--columns truck=1,time=2,lon=3,lat=4")]
    [InlineData("gps-date-order", "spaces.txt", "--columns lat=1,lon=2,time=4")]
    [InlineData("gps-tracker-exports", "with-address.csv", "")]
    [InlineData("utc-header-read-as-local", "trace.csv", "")]
    [InlineData("utc-header-read-as-local", "trace.csv", "--time-zone UTC")]
    [InlineData("utc-header-read-as-local", "trace.csv", "--columns time=2")]
    [InlineData("site-both-kinds/two-ids", "trace.csv", "")]
    public async Task Each_form_gives_the_three_loads(string folder, string trace, string options)
    {
        using var sent = Workspace.AsSent(folder);

        (await Gps(sent, trace, options.Split(' ', StringSplitOptions.RemoveEmptyEntries))).Expect(ExitCode.Done);

        Assert.Contains(ThreeLoads, Loads(sent));
    }

    [Theory]
    [InlineData("trace.csv", "--date-order", "mdy")]
    [InlineData("time-only.csv", "--date", "2026-03-02")]
    public async Task Where_nothing_settles_the_day_the_refusal_names_the_option_that_does(string trace, string option, string value)
    {
        using var sent = Workspace.AsSent("gps-date-order");
        File.Delete(sent.Input("demand.csv"));
        string[] columns = trace == "trace.csv" ? [] : ["--columns", "truck=1,time=2,lon=3,lat=4"];

        Assert.Contains(option, (await Gps(sent, trace, columns)).Expect(ExitCode.BadInput).Errors);

        (await Gps(sent, trace, [option, value, .. columns])).Expect(ExitCode.Done);
        Assert.Contains(ThreeLoads, Loads(sent));
    }

    [Theory]
    [InlineData("one-truck.xlsx", "red-1")]
    [InlineData("two-trucks.xlsx", "red-1 red-2")]
    public async Task Each_sheet_is_the_truck_that_its_title_names(string trace, string trucks)
    {
        using var sent = Workspace.AsSent("gps-tracker-exports");

        (await Gps(sent, trace)).Expect(ExitCode.Done);

        Assert.Equal(trucks.Split(' '), File.ReadLines(sent.Output("stops.csv")).Skip(1).Select(line => line.Split(',')[0]).Distinct());
    }

    [Fact]
    public async Task A_folder_is_read_past_its_empty_files_and_says_what_it_passed_over()
    {
        using var sent = Workspace.AsSent("gps-date-order");
        var folder = Directory.CreateDirectory(sent.Input("day")).FullName;
        File.Copy(sent.Input("microseconds.csv"), Path.Combine(folder, "red-1.plt"));
        File.WriteAllText(Path.Combine(folder, "red-2.csv"), "");
        File.WriteAllText(Path.Combine(folder, "red-3.csv"), "time,lat,lon\n");
        File.WriteAllText(Path.Combine(folder, "red-4.kml"), "<kml/>");

        var outcome = (await Gps(sent, "day")).Expect(ExitCode.Done);

        Assert.Contains(ThreeLoads, Loads(sent));
        Assert.Matches("red-2.csv: it holds no point(.|\n)*red-3.csv: it holds no point", outcome.Output);
        Assert.Contains("red-4.kml: it is passed over", outcome.Errors);
    }

    [Theory]
    [InlineData("valid", "true", "false", "marked as bad, and 0")]
    [InlineData("定位状态", "已定位", "未定位", "marked as bad, and 0")]
    [InlineData("status", "0", "V", "marked as bad, and 0")]
    [InlineData("hdop", "0.9", "99.9", "marked as bad, and 0")]
    [InlineData("accuracy (m)", "8", "2000", "marked as bad, and 0")]
    [InlineData("fixTime", "TIME", "2026-02-27 17:11:00", "and 20 that were long stale")]
    public async Task Fixes_that_the_tracker_doubts_make_no_load(string column, string good, string bad, string count)
    {
        // An hour after its work the truck seems to stand at DIG2, and then to be home again.
        using var sent = Workspace.AsSent("site-both-kinds/two-ids");
        var rows = File.ReadAllLines(sent.Input("trace.csv"));
        var place = string.Join(',', File.ReadLines(sent.Input("sites.csv")).Select(line => line.Split(',')).First(site => site[0] == "DIG2")[2..4]);
        File.WriteAllLines(sent.Input("trace.csv"),
        [
            $"{rows[0]},{column}", .. rows[1..].Select(row => $"{row},{good.Replace("TIME", row.Split(',')[1], StringComparison.Ordinal)}"),
            .. Enumerable.Range(10, 20).Select(minute => $"red-1,2026-03-02 11:{minute}:00,{place},{bad}"),
            $"red-1,2026-03-02 11:45:00,30.6,104.0,{good.Replace("TIME", "2026-03-02 11:45:00", StringComparison.Ordinal)}",
        ]);

        Assert.Contains(count, (await Gps(sent, "trace.csv")).Expect(ExitCode.Done).Output);
        Assert.Contains(ThreeLoads, Loads(sent));
        Assert.DoesNotContain("DIG2", Loads(sent));
    }

    [Fact]
    public async Task A_remembered_position_from_weeks_before_is_no_stop()
    {
        using var sent = Workspace.AsSent("site-both-kinds/two-ids");
        File.AppendAllText(sent.Input("trace.csv"), "red-1,2026-01-15 16:00:00,30.62,104.02\n");

        Assert.Contains("and 1 that were long stale", (await Gps(sent, "trace.csv")).Expect(ExitCode.Done).Output);
        Assert.DoesNotContain("2026-01", File.ReadAllText(sent.Output("stops.csv")) + Loads(sent));
    }

    [Theory]
    [InlineData("Time zone: UTC\nVehicle,Time,Latitude,Longitude", "")]
    [InlineData("Vehicle,Time,Latitude,Longitude\n,UTC,deg,deg", "")]
    [InlineData("Vehicle,time_utc,Latitude,Longitude", "")]
    [InlineData("Vehicle,Time,Latitude,Longitude,TimeZone", ",+00:00")]
    public async Task A_zone_counts_wherever_the_file_names_it(string header, string cell)
    {
        using var sent = Workspace.AsSent("utc-header-read-as-local");
        File.WriteAllLines(sent.Input("trace.csv"), [header, .. File.ReadAllLines(sent.Input("trace.csv"))[1..].Select(row => row + cell)]);

        Assert.Contains("and 0 bad rows", (await Gps(sent, "trace.csv")).Expect(ExitCode.Done).Output);
        Assert.Contains(ThreeLoads, Loads(sent));
    }

    [Theory]
    [InlineData("GBK", "gb18030", "川A12345")]
    [InlineData("windows-1251", "windows-1251", "Камаз")]
    [InlineData("UTF-8", "windows-1252", "Kipper Müller")]
    [InlineData("UTF-16", "utf-8", "川A12345")]
    [InlineData("UTF-16", "utf-16", "川A12345")]
    public async Task Gpx_is_read_in_the_encoding_that_it_is_really_in(string declared, string actual, string truck)
    {
        using var sent = Workspace.AsSent("site-both-kinds/two-ids");
        var points = File.ReadLines(sent.Input("trace.csv")).Skip(1).Select(row => row.Split(','))
            .Select(row => $"""<trkpt lat="{row[2]}" lon="{row[3]}"><time>{row[1].Replace(' ', 'T')}+08:00</time></trkpt>""");
        File.WriteAllText(
            sent.Input("trace.gpx"),
            $"""<?xml version="1.0" encoding="{declared}"?><gpx><trk><name>{truck}</name><trkseg>{string.Concat(points)}</trkseg></trk></gpx>""",
            CodePagesEncodingProvider.Instance.GetEncoding(actual) ?? Encoding.GetEncoding(actual));

        (await Gps(sent, "trace.gpx")).Expect(ExitCode.Done);

        Assert.Contains(ThreeLoads, Loads(sent));
        Assert.Contains(truck, File.ReadAllText(sent.Output("stops.csv")));
    }

    private static Task<Outcome> Gps(Workspace sent, string trace, params string[] options) => sent.Do("gps", [sent.Input(trace), .. options]);

    private static string Loads(Workspace sent) => File.ReadAllText(sent.Output("loads.csv"));
}
