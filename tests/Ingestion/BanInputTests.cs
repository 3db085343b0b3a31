using System.Text.Json;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Host;
using CwPipeline.Reporting;
using CwPipeline.Reporting.Localization;
using CwPipeline.Reporting.Outputs;
using CwPipeline.Tests.Reporting;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Ingestion;

public class BanInputTests
{
    private readonly ProblemList problems = new();

    [Fact]
    public async Task A_ban_on_the_next_day_holds_after_midnight()
    {
        using var sent = Workspace.AsSent("ban-date-misses-night-shift");

        var outcome = (await sent.Do("plan")).Expect(ExitCode.DemandUnmet);

        var legs = File.ReadLines(sent.Output("dispatch.csv")).Skip(1).Select(line => line.Split(',')).ToList();
        Assert.All(legs, leg => Assert.True(string.CompareOrdinal(leg[6], "2026-03-03T00:01") < 0, leg[6]));
        Assert.Equal(3, legs.Count(leg => leg[8] == "15"));
        Assert.Contains("ban: bans take", outcome.Output + File.ReadAllText(sent.Output("unserved.csv")));
        Assert.Contains("(only on 2026-03-03)", File.ReadAllText(sent.Output("report.html")));
    }

    [Theory]
    [InlineData("Mon-Fri", "Mon-Fri")]
    [InlineData("Monday to Friday", "Mon-Fri")]
    [InlineData("Mo – Fr", "Mon-Fri")]
    [InlineData("weekdays", "Mon-Fri")]
    [InlineData("Tues., Thurs. and Sundays", "Tue Thu Sun")]
    [InlineData("SAT/SUN", "Sat Sun")]
    [InlineData("weekends", "Sat Sun")]
    [InlineData("Fri-Mon", "Mon Fri-Sun")]
    [InlineData("Mon-Wed Fri", "Mon-Wed Fri")]
    [InlineData("周一至周五", "Mon-Fri")]
    [InlineData("星期一到五", "Mon-Fri")]
    [InlineData("週一～週五", "Mon-Fri")]
    [InlineData("每周一、三、五", "Mon Wed Fri")]
    [InlineData("周六日", "Sat Sun")]
    [InlineData("礼拜天", "Sun")]
    [InlineData("周1-5", "Mon-Fri")]
    [InlineData("工作日及周六", "Mon-Sat")]
    [InlineData("每天", "")]
    [InlineData("every day", "")]
    [InlineData("1-5", null)]
    [InlineData("三天", null)]
    [InlineData("T", null)]
    [InlineData("Mon-", null)]
    [InlineData("-Fri", null)]
    [InlineData("Mon-Wed-Fri", null)]
    [InlineData("Mon-Fri except holidays", null)]
    [InlineData("Mon 08:00", null)]
    [InlineData("周一 7-9", null)]
    [InlineData("非工作日", null)]
    [InlineData("工作日（节假日除外）", null)]
    public void Days_of_the_week_are_read_whole_or_not_at_all(string text, string days) =>
        Assert.Equal(days, WeekdaysText.Parse(text) is { } parsed ? WeekdaysText.Format(parsed) : null);

    [Theory]
    [InlineData("date\n2026-03-03", "on 2026-03-03")]
    [InlineData("date\n\"Mar 3, 2026\"", "on 2026-03-03")]
    [InlineData("days\nSat Sun", "on Sat Sun")]
    [InlineData("from_date,until_date,days\n2026-03-01,2026-03-31,Mon-Fri", "on Mon-Fri, from 2026-03-01 until 2026-03-31")]
    [InlineData("开始日期,結束日期（含）,星期\n2026年3月1日,2026/3/31,周一至周五", "on Mon-Fri, from 2026-03-01 until 2026-03-31")]
    [InlineData("Start date (YYYY-MM-DD),End date\n2026-03-01 00:00,", "from 2026-03-01")]
    [InlineData("Valid from,Valid until\n,2026-03-31 23:59:59", "until 2026-03-31")]
    [InlineData("限行日期\n周末", "on Sat Sun")]
    [InlineData("day\nTuesday", "on Tue")]
    [InlineData("date,day\n2026-03-03,Tue", "on Tue, on 2026-03-03")]
    [InlineData("序号,date,备注,Reason,weight\n1,2026-03-03,重污染,smog,-", "on 2026-03-03")]
    public void A_bans_days_are_read_and_put_into_words(string table, string days)
    {
        var text = RuleText.Of(Assert.Single(Read(table).Bans));

        Assert.Equal($"trucks may not drive at any hour (only {days})", text);
        Assert.DoesNotMatch("[A-Za-z]", Localizer.For("zh").TranslateMessage($"Ban: {text}."));
    }

    [Theory]
    [InlineData("power,min_weight\ndiesel,\ndiesel,12\ndiesel,20", "E206 3", "the column 'min_weight' holds '12'")]
    [InlineData("power,尾号\ndiesel,3 8", "E206 2", "'尾号'")]
    [InlineData("power,,zone\ndiesel,odd plates,core", "E206 2", "column 2 has no header")]
    [InlineData("限行时段（工作日）\n07:00-09:00", "E206 2", "has words in brackets")]
    [InlineData("hours,time\n07:00-09:00,08:00-08:30", "E206 2", "'time'")]
    [InlineData("days\nodd", "E305 2", "days is 'odd'")]
    [InlineData("from_date\n2026-03-02 18:00", "E305 2", "put the time into hours")]
    [InlineData("date,until_date\n2026-03-02,2026-03-05", "E305 2", "either a date")]
    [InlineData("from_date,until_date\n2026-03-05,2026-03-02", "E305 2", "ends on 2026-03-02")]
    [InlineData("date,days\n2026-03-02,Sat Sun", "W901 2", "none of its dates falls on Sat Sun")]
    [InlineData("days\n工作日", "W206 2", "Monday to Friday")]
    public void What_cannot_be_applied_is_named_with_its_row(string table, string codeAndRow, string cause)
    {
        var refusal = Record.Exception(() => Read(table));

        var problem = Assert.Single(problems.ToInputProblems(), problem => problem.Code != ProblemCode.UnusedColumn.Id);
        Assert.Equal(("bans.csv", codeAndRow, codeAndRow[0] == 'E'), (problem.File, $"{problem.Code} {problem.Row}", refusal is BadInputException));
        Assert.Contains(cause, problem.Cause);
        MessageTranslationTests.AssertIsChinese(Localizer.For("zh").TranslateMessage(problem.Cause));
    }

    [Theory]
    [InlineData("power,date,min_weight\ndiesel,2026-03-03,12")]
    [InlineData("power,date,days\ndiesel,2026-03-03,odd")]
    public void A_stored_setup_that_was_valid_goes_on_with_a_warning(string table)
    {
        var files = Files(table);

        var ban = Assert.Single(ScenarioReader.ReadSetup(files, problems, stored: files).Bans);

        Assert.Equal((Power.Diesel, new DateOnly(2026, 3, 3)), (ban.Power.Value, ban.UntilDate.Value));
        Assert.Equal(ProblemCode.UnusedColumn, Assert.Single(problems.All).Code);
    }

    [Fact]
    public void A_day_lists_the_bans_that_touch_its_shift()
    {
        var bans = Read("power,date,days\ndiesel,2026-03-02,\ndiesel,2026-03-03,\nelectric,,Mon\nelectric,,Tue-Sun").Bans;

        var day = RoadDay.Checked(RoadDay.Scenario());

        Assert.Equal([bans[0], bans[2]], (day with { Scenario = day.Scenario with { Bans = bans } }).Bans);
    }

    [Fact]
    public void Planned_bans_read_back_as_they_were()
    {
        var day = ScenarioReader.Read(Files("""
            hours,zone,fleet,power,date,from_date,until_date,days
            all,,,,,,,
            22:00-06:00,core,blue,diesel,2026-03-01,,,
            ,二环,,,,2026-01-01,,Fri-Mon
            08:00-09:00 17:00-18:00,,,electric,,,2026-12-31,
            ,,,,,,,Mon Wed
            """), null, problems);

        var again = Read(PlannedBans.Write(day));

        Assert.Equal(5, day.Bans.Count);
        Assert.Equal(JsonSerializer.Serialize(day.Bans), JsonSerializer.Serialize(again.Bans));
    }

    [Fact]
    public void A_ban_for_a_service_date_is_written_with_the_days_of_its_shift()
    {
        var night = TinyDay.Scenario.WithSettings(all => all with { ShiftStart = new(23, 0) });

        var ban = Assert.Single(Read(PlannedBans.Write(night with { Bans = [new Ban { Date = night.Date }] })).Bans);

        Assert.Equal((night.Date, night.Date.AddDays(1)), (ban.FromDate.Value, ban.UntilDate.Value));
    }

    [Fact]
    public void Matching_a_ban_with_another_setup_keeps_its_days()
    {
        var city = Read("zone,from_date,days\ncore,2026-03-01,Mon");

        var matched = DeclaredBans.Match(city.Bans[0] with { Zone = "CORE" }, city);

        Assert.True(DeclaredBans.AreSame(city.Bans[0], matched));
        Assert.False(DeclaredBans.AreSame(matched, matched with { Days = [] }));
    }

    private static List<NamedFile> Files(string bans) => Files(Town.Text("bans", bans));

    private static List<NamedFile> Files(NamedFile bans) =>
        [.. ((string[])["sites", "fleets", "demand"]).Select(name => Town.Text(name, Town.Tables[name])), bans with { Name = "bans.csv" }];

    private Scenario Read(string bans) => Read(Town.Text("bans", bans));

    private Scenario Read(NamedFile bans) => ScenarioReader.ReadSetup(Files(bans), problems);
}
