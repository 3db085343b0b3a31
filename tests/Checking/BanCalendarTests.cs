using CwPipeline.Core;
using CwPipeline.Core.Networks;
using CwPipeline.Core.Networks.Rules;
using CwPipeline.Domain;
using CwPipeline.Domain.Checking;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Checking;

/// <summary>The solver, the checker and the bound each place a ban's calendar days in a shift.</summary>
public class BanCalendarTests
{
    private static readonly DateOnly Monday = new(2026, 3, 2);
    private static readonly DateOnly Tuesday = Monday.AddDays(1);

    /// <summary>From 22:00 on Monday to 02:00 on Tuesday.</summary>
    private static readonly Scenario Night = TinyDay.Scenario.WithSettings(all => all with { ShiftStart = new(22, 0), ShiftHours = 4 });

    /// <summary>Each ban, and the intervals of the night in which it holds.</summary>
    private static readonly Dictionary<string, (Ban Ban, Range Banned)> Cases = new()
    {
        ["the first day"] = (On(Monday), 0..12),
        ["the second day"] = (On(Tuesday), 12..24),
        ["the day before"] = (On(Monday.AddDays(-1)), 0..0),
        ["a window that opens on the first day"] = (On(Monday) with { Hours = [new(1380, 60)] }, 6..18),
        ["a window that opens on the second day"] = (On(Tuesday) with { Hours = [new(1380, 60)] }, 0..0),
        ["24 hours that open on the day before"] = (On(Monday.AddDays(-1)) with { Hours = [new(1380, 1380)] }, 0..6),
        ["a window that opens at 24:00"] = (On(Monday) with { Hours = [new(1440, 60)] }, 12..18),
        ["the first day's small hours"] = (On(Monday) with { Hours = [new(0, 60)] }, 0..0),
        ["from the second day"] = (new Ban { FromDate = Tuesday }, 12..24),
        ["until the first day"] = (new Ban { UntilDate = Monday }, 0..12),
        ["all time"] = (new Ban { FromDate = DateOnly.MinValue, UntilDate = DateOnly.MaxValue }, 0..24),
        ["Tuesdays"] = (new Ban { Days = [DayOfWeek.Tuesday] }, 12..24),
        ["Monday nights"] = (new Ban { Days = [DayOfWeek.Monday], Hours = [new(1380, 60)] }, 6..18),
        ["Mondays from Tuesday on"] = (new Ban { Days = [DayOfWeek.Monday], FromDate = Tuesday }, 0..0),
        ["the service date"] = (new Ban { Date = Monday }, 0..24),
        ["the service date's small hours"] = (new Ban { Date = Monday, Hours = [new(0, 60)] }, 12..18),
        ["the next service date"] = (new Ban { Date = Tuesday }, 0..0),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_ban_holds_in_the_hours_of_its_days(string name)
    {
        var (ban, banned) = Cases[name];
        var expected = Enumerable.Range(0, 24).ToArray()[banned];

        AssertBanned(expected, Night with { Bans = [ban] });
        Assert.Equal(expected.Length > 0, BanCalendar.Touches(ban, Night.Settings, Monday));
        if (BanCalendar.MayReach(ban, Monday))
        {
            AssertBanned(expected, Night with { Bans = [BanCalendar.WithoutServiceDate(ban, Night.Settings)] });
        }
    }

    [Fact]
    public void A_declared_ban_keeps_its_days_and_spares_the_legs_that_had_left()
    {
        var at = Night.ShiftStart().AddHours(1);
        var replan = new Replan(new Plan([]), at, [new Disruption(DisruptionKind.Ban, "", at, at) { Ban = On(Monday) }]);

        AssertBanned(Enumerable.Range(6, 6), Night with { Replan = replan });
    }

    [Theory]
    [InlineData("Europe/Berlin", "2026-03-28", 12)]
    [InlineData("America/Santiago", "2026-04-04", 18)]
    [InlineData("America/Santiago", "2026-09-05", 12)]
    public void A_day_ends_at_local_midnight_when_the_clocks_change(string zone, string date, int intervals)
    {
        var day = Night.WithSettings(all => all with { TimeZone = zone }) with { Date = DateOnly.ParseExact(date, "O") };

        AssertBanned(Enumerable.Range(0, intervals), day with { Bans = [On(day.Date)] });
    }

    [Fact]
    public void The_bound_falls_with_a_ban_on_the_second_day_and_still_holds()
    {
        var day = Night with { Fleets = [Night.Fleets[0] with { Trucks = 1 }], Demand = [new("S", "mixed", 75)] };
        var banned = day with { Bans = [On(Tuesday)] };

        var (free, solved) = (day.Solve(), banned.Solve());

        Assert.InRange(solved.Bound, solved.Profit - 1e-6, free.Profit - 1);
        Assert.Contains(banned.Check(free.Plan).Violations, violation => violation.Rule == "ban");
    }

    [Fact]
    public void Days_that_are_built_in_code_are_validated()
    {
        Ban[] bans = [new() { FromDate = Tuesday, UntilDate = Monday }, new() { Days = [(DayOfWeek)7] }];

        var refusal = Assert.Throws<BadInputException>(() => Planner.Plan(Night with { Bans = bans }));

        Assert.Equal([("E305", 1), ("E307", 2)], refusal.Problems.Select(problem => (problem.Code, problem.Row.Value)).Order());
    }

    private static Ban On(DateOnly day) => new() { FromDate = day, UntilDate = day };

    private static void AssertBanned(IEnumerable<int> expected, Scenario day)
    {
        var (network, checker) = (day.Network(), new ScenarioFacts(day, day.Roads).Bans);
        var (solver, intervals) = (RoadRules.Of(network).Bans, Enumerable.Range(0, 24));

        Assert.Equal(expected, intervals.Where(at => solver.Forbids(network.Legs[0], at)));
        Assert.Equal(expected, intervals.Where(at => checker.Against(day.Fleets[0], day.Sites[0], day.Sites[1], 10 * at, 10 * at + 10) is not null));
    }
}
