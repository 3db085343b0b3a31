using CsCheck;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Platform;
using CwPipeline.Platform.Files;
using CwPipeline.Reporting;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Reporting;

public class ReportingTests
{
    private static readonly Dictionary<string, Scenario> ImpossibleDays = new()
    {
        ["no fleet has any trucks"] = Yard.Scenario with { Fleets = [Yard.Scenario.Fleets[0] with { Trucks = 0 }] },
        ["no bay open"] = Yard.Scenario.WithSite("S", site => site with { OpenHours = [new(0, 60)] }),
        ["check the roads"] = Yard.Scenario.WithoutRoads(road => road.To == "S"),
        ["bays are full"] = Yard.Scenario.WithSite("S", site => site with { OpenHours = [new(490, 500)] }),
        ["daily limit"] = Yard.Scenario.WithSite("F", site => site with { DailyLimit = 20 }) with { Demand = [new("S", "mixed", 30)] },
        ["every truck"] = Yard.Scenario with { Fleets = [Yard.Scenario.Fleets[0] with { Trucks = 1 }], Demand = [new("S", "mixed", 60)] },
    };

    public static TheoryData<string> Reasons => [.. ImpossibleDays.Keys];

    [Theory]
    [MemberData(nameof(Reasons))]
    public void Unserved_demand_has_its_reason(string reason)
    {
        var scenario = ImpossibleDays[reason];
        var solved = scenario.Solve();
        var plan = CheckedPlan.Of(scenario, scenario.Roads, solved.Plan, Scheme.Market, _ => solved.Bound);

        Assert.Contains(reason, new UnservedReasons(scenario.Network(), plan).Explain().Single(row => row.Site == "S").Reason);
    }

    [Fact]
    public void A_plan_that_breaks_a_rule_does_not_get_out()
    {
        var overloaded = Yard.Plan.WithLeg(2, order => order with { Tonnes = 20 });

        var refusal = Assert.Throws<CheckFailedException>(
            () => CheckedPlan.Of(Yard.Scenario, Yard.Scenario.Roads, overloaded, Scheme.Market, _ => 1e6));

        Assert.Contains("full-payload", refusal.Message);
    }

    [Fact]
    public void Nor_does_a_bound_that_its_own_plan_beats() =>
        Assert.Throws<CheckFailedException>(() => CheckedPlan.Of(Yard.Scenario, Yard.Scenario.Roads, Yard.Plan, Scheme.Market, _ => 524));

    [Fact]
    public void Escaped_text_is_no_formula_and_reads_back()
    {
        foreach (var text in Gen.String[Gen.Char["'=+-@\tab"], 0, 5].Cases(2000))
        {
            var escaped = SpreadsheetText.Escape(text);

            Assert.DoesNotMatch("^[=+@\t-]", escaped);
            Assert.Equal(text, SpreadsheetText.Unescape(escaped));
        }
    }
}
