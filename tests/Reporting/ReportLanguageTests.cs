using System.Net;
using System.Text.RegularExpressions;
using CwPipeline.Host;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Reporting;

/// <summary>The reports of a day and of a tariff, in both languages and with their currency.</summary>
public partial class ReportLanguageTests
{
    [Theory]
    [InlineData("run")]
    [InlineData("design")]
    public async Task The_report_follows_the_setting_and_the_api_gives_it_in_either_language(string command)
    {
        // Every name is in capitals, so that any English word shows.
        using var workspace = Workspace.Hamlet(fleet: "D");
        workspace.Settings("""
            { "shiftHours": 4, "intervalMinutes": 15, "language": "zh", "currency": "CNY", "maxHaulBonus": 2, "maxDieselCharge": 2,
              "breaks": [{ "minutes": 15, "between": "09:00-11:00" }], "traffic": [{ "between": "08:00-09:00", "factor": 1.2 }] }
            """);
        File.WriteAllText(workspace.Input("fleets.csv"), """
            fleet,power,trucks,payload_t,empty_weight_t,fixed_cost,driving_cost_per_hour,carrier,battery_kwh,kwh_per_km_empty,kwh_per_km_loaded
            D,diesel,2,15,15.5,100,60,NORTH,,,
            E,electric,1,15,21,150,20,,200,1,2
            """);
        File.WriteAllText(workspace.Input("bans.csv"), "power,hours\ndiesel,08:00-08:15 11:30-11:45\n");
        (await workspace.Do(command)).Expect(ExitCode.Done);
        workspace.Settings("""{ "currency": "EUR" }""");
        await using var served = await Served.Start(workspace);
        var run = (await served.Items("/api/runs"))[0]["id"];

        var stored = File.ReadAllText(workspace.Output("report.html"));
        var english = await served.Http.GetStringAsync($"/api/runs/{run}/report?lang=en");

        Assert.Equal(stored, await served.Http.GetStringAsync($"/api/runs/{run}/report"));
        Assert.Contains("补贴（CNY）", stored);
        Assert.Empty(LowerCaseWord().Matches(Markup().Replace(stored, " ")).Select(word => word.Value));
        Assert.All(["Subsidy, CNY", "Pollution, L eq", "Money is in CNY."], text => Assert.Contains(text, english));
        Assert.Equal("CNY", (string)(await served.Json($"/api/currency?run={run}"))["currency"]);
        Assert.Equal("EUR", (string)(await served.Json("/api/currency"))["currency"]);
        Assert.Equal(HttpStatusCode.UnprocessableEntity, (await served.Http.GetAsync($"/api/runs/{run}/report?lang=fr")).StatusCode);
        await served.Send("/api/translations", new { lang = "zh", messages = new string[101] }, HttpStatusCode.UnprocessableEntity);
    }

    [GeneratedRegex(@"(?s)<style>.*</style>|<[^>]*>|&\w+;|kWh")]
    private static partial Regex Markup();

    [GeneratedRegex("[A-Za-z][a-z]+")]
    private static partial Regex LowerCaseWord();
}
