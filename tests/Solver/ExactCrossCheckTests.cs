using CwPipeline.Domain.Scenarios;
using CwPipeline.Messages;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Solver;

public class ExactCrossCheckTests
{
    private const double Slack = 1e-5;

    /// <summary>Days that rounding alone leaves short, and the exact finish must meet.</summary>
    private static readonly int[] TightDays = [596, 712, 731];

    public static TheoryData<int> Seeds => [.. RandomDay.Seeds(75).Union(TightDays)];

    public static TheoryData<int> RoadSeeds => [.. RandomDay.Seeds(40)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Plan_is_at_most_the_optimum_which_is_at_most_the_bound(int seed) => CrossCheck(RandomDay.Scenario(seed), seed);

    [Theory]
    [MemberData(nameof(RoadSeeds))]
    public void Under_the_rules_of_the_road_plan_is_at_most_the_optimum_which_is_at_most_the_bound(int seed) =>
        CrossCheck(RandomDay.OnTheRoad(seed), seed);

    private static void CrossCheck(Scenario scenario, int seed)
    {
        var scheme = RandomDay.Scheme(scenario, seed);
        var goal = seed % 4 == 0 ? Goal.LeastPollution : Goal.MostProfit;
        using var exact = new ReferenceModel(scenario);

        var (ours, optimum) = (scenario.Solve(scheme, goal), exact.Answer(scheme, goal));

        var figures = ours.Verdict.Figures;
        var value = Value(figures.Profit, figures.Pollution);
        Assert.Equal(optimum is not null, ours.Verdict.IsValid);
        Assert.InRange(optimum is null ? value : Value(optimum.Profit, optimum.Pollution), value - Slack, ours.Bound + Slack);
        Assert.Equal(figures.Profit - figures.Subsidy, ours.Footprint.ProfitAtMarket, Slack);
        Assert.Equal(figures.Pollution, ours.Footprint.Pollution, Slack);

        double Value(double profit, double pollution) => goal.ProfitWeight * profit - goal.PollutionPrice * pollution;
    }
}
