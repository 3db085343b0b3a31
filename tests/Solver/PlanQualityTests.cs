using CwPipeline.Benchmarks;
using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Solver;

public sealed class PlanQualityTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    // Without branching on the fleets, the bound would be 15% higher.
    [Fact]
    public void The_small_sample_is_planned_optimally_and_proven_so()
    {
        var solved = Read().Solve();

        Assert.Equal(2961, solved.Profit, 1e-6);
        Assert.InRange(solved.GapPercent, 0, 0.02);
    }

    [Theory]
    [InlineData("district")]
    [InlineData("paper-rules")]
    [InlineData("small-prices")]
    [InlineData("odd-payloads")]
    [InlineData("fine-grid")]
    [InlineData("many-materials")]
    [InlineData("tight-fleet")]
    [InlineData("tight-bays")]
    public void A_district_is_planned_within_half_a_percent_of_its_bound(string kind)
    {
        var solved = Generate(SyntheticDistrict.Kinds[kind] with { Seed = 11 }).Solve();

        Assert.True(solved.Verdict.IsValid);
        Assert.InRange(solved.GapPercent, 0, 0.5);
    }

    [Fact]
    public void So_is_one_that_needs_both_fleets()
    {
        var solved = Generate(SyntheticDistrict.Kinds["bonus"] with { Seed = 12 }).Solve(new Scheme([], [new("electric", 8)]));

        Assert.True(solved.Verdict.IsValid);
        Assert.All(solved.Verdict.Figures.Trucks.Values, trucks => Assert.True(trucks > 10));
        Assert.InRange(solved.GapPercent, 0, 0.5);
    }

    [Theory]
    [InlineData("many-payloads", 0.5)]
    [InlineData("far-flung", 1.5)]
    [InlineData("few-loads", 2)]
    public void A_day_that_rounds_badly_is_still_served_in_full_near_its_bound(string kind, double gapPercent)
    {
        var solved = Generate(SyntheticDistrict.Kinds[kind] with { Seed = 11 }).Solve();

        Assert.True(solved.Verdict.IsValid);
        Assert.InRange(solved.GapPercent, 0, gapPercent);
    }

    // With every electric truck out, none is spare for the tonnages that the others leave and diesel trucks cannot make.
    [Fact]
    public void A_large_first_class_that_is_all_in_use_leaves_tonnages_that_the_second_can_carry()
    {
        var town = new SyntheticDistrict(11) { Productions = 35, Backfills = 20, Facilities = 12, ElectricTrucks = 70, DieselTrucks = 400 };
        var solved = Generate(town with { MeanTonnes = 500, ElectricPayload = 12, MaxHaulBonus = 10 }).Solve(new Scheme([], [new("electric", 10)]));

        Assert.True(solved.Verdict.IsValid);
        Assert.InRange(solved.Verdict.Figures.Trucks["electric"], 65, 70);
        Assert.InRange(solved.GapPercent, 0, 0.5);
    }

    [Fact]
    public void A_day_that_cannot_be_met_is_bounded_closely_for_what_it_serves()
    {
        var solved = Generate(SyntheticDistrict.Kinds["unmeetable"] with { Seed = 11 }).Solve();

        Assert.NotEmpty(solved.Verdict.Shortfalls);
        Assert.InRange(solved.GapPercent, 0, 1);
    }

    [Fact]
    public void Out_of_time_it_still_meets_the_demand()
    {
        var solved = Generate(new SyntheticDistrict(13)).Solve(deadline: DateTimeOffset.UnixEpoch);

        Assert.True(solved.Verdict.IsValid);
        Assert.InRange(solved.GapPercent, 0, 3);
    }

    [Fact]
    public void A_shift_of_288_intervals_works()
    {
        var solved = Generate(SyntheticDistrict.Kinds["small"] with { ShiftHours = 24, IntervalMinutes = 5, MeanTonnes = 900 }).Solve();

        Assert.True(solved.Verdict.IsValid);
        Assert.InRange(solved.GapPercent, 0, 3);
    }

    [Fact]
    public void A_day_with_too_few_trucks_uses_them_all()
    {
        var solved = Generate(new SyntheticDistrict(14) { ElectricTrucks = 5, DieselTrucks = 30 }).Solve();

        Assert.NotEmpty(solved.Verdict.Shortfalls);
        Assert.Equal(35, solved.Verdict.Figures.Trucks.Values.Sum());
        Assert.True(solved.Profit <= solved.Bound);
    }

    [Fact]
    public void A_day_with_nothing_to_haul_sends_no_truck()
    {
        var solved = (TinyDay.Scenario with { Demand = [new("S", "mixed", 0)] }).Solve();

        Assert.Empty(solved.Plan.Orders);
        Assert.Equal(0, solved.Bound, 1e-6);
    }

    private Scenario Generate(SyntheticDistrict district)
    {
        district.WriteTo(workspace.Scenario);
        return Read();
    }

    private Scenario Read() => ScenarioReader.Read(InputFiles.OfScenario(workspace.Scenario), null, new ProblemList());
}
