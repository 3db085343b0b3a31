using System.Collections.Concurrent;
using System.Globalization;
using CwPipeline.Core;
using CwPipeline.Domain;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Host;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Library;

public sealed class PlannerTests : IDisposable
{
    private readonly Workspace workspace = new();

    private Scenario Small => ScenarioFolder.Load(workspace.Scenario);

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task A_plan_and_its_replan_are_those_of_the_command_line()
    {
        (await workspace.Do("plan", "--seed", "7")).Expect(ExitCode.Done);
        var options = new PlannerOptions { Seed = 7 };

        var result = Planner.Plan(Small, options: options);

        Assert.Equal(Orders("dispatch.csv"), result.Plan.Orders);
        Assert.Equal((double)workspace.Summary["dispatch"]["profitBound"], result.ProfitBound, 0.01);

        var truck = result.Plan.Orders[0].Truck;
        (await workspace.Do("replan", workspace.Output("dispatch.csv"), "--at", "09:00", "--breakdown", truck, "--seed", "7")).Expect(ExitCode.Done);
        var replan = Planner.Replan(Small, result.Plan, new ReplanRequest("09:00", [new Breakdown(truck)]), options: options);

        Assert.Equal(Orders("dispatch.csv"), replan.Plan.Orders);
        Assert.Contains(truck, replan.ChangedTrucks);
    }

    [Fact]
    public async Task A_design_is_that_of_the_command_line_in_any_culture()
    {
        (await workspace.Do("run")).Expect(ExitCode.Done);
        var progress = new ProgressLog();
        CultureInfo.CurrentCulture = new CultureInfo("de-DE");

        var result = Planner.DesignFees(Small, new PlannerOptions { Progress = progress });

        Assert.Equal(ScenarioFolder.LoadScheme(workspace.Output("fees.csv"), Small).Fees, result.Scheme.Fees);
        Assert.Equal(Orders("baseline.csv"), result.Baseline.Plan.Orders);
        Assert.Equal(Orders("response.csv"), result.Response.Plan.Orders);
        Assert.Equal(Orders("dispatch.csv"), result.Dispatch.Plan.Orders);
        Assert.InRange(result.Dispatch.Figures.Pollution, result.PollutionBound, result.Baseline.Figures.Pollution - 1);
        Assert.Contains(progress.Seen, step => step.Message.StartsWith("Fee search", StringComparison.Ordinal));
        Assert.All(progress.Seen.Select(step => step.Culture).Append(CultureInfo.CurrentCulture.Name), name => Assert.Equal("de-DE", name));
    }

    [Fact]
    public void A_replanned_day_can_be_replanned_and_checked_but_not_planned_afresh()
    {
        var plan = Planner.Plan(TinyDay.Scenario).Plan;
        var first = Planner.Replan(TinyDay.Scenario, plan, new ReplanRequest("08:10", Tonnages: [new TonnageChange("S", 45)]));

        var second = Planner.Replan(first.Scenario, first.Plan, new ReplanRequest("08:20", Closures: [new Closure("F")]));

        Assert.Empty(first.Unserved);
        Assert.StartsWith("closure", Assert.Single(second.Unserved).Reason);
        Assert.True(Planner.Check(second.Scenario, second.Plan).IsDrivable);
        Assert.Equal("E801", Assert.Single(Assert.Throws<BadInputException>(() => Planner.Plan(second.Scenario)).Problems).Code);
    }

    [Fact]
    public void A_day_that_cannot_be_met_is_planned_and_says_why()
    {
        var result = Planner.Plan(TinyDay.Scenario.WithSite("F", site => site with { DailyLimit = 0 }));

        var unserved = Assert.Single(result.Unserved);
        Assert.Equal(("S", 15), (unserved.Site, unserved.Tonnes));
        Assert.StartsWith("no facility", unserved.Reason);
    }

    [Fact]
    public void A_plan_is_priced_under_its_scheme_and_a_wrong_one_gets_a_verdict()
    {
        var scheme = new Scheme([new Fee("F", "diesel", "mixed", -5)], []);

        var result = Planner.Plan(TinyDay.Scenario, scheme);

        Assert.Equal((150, result.Figures.Profit), (result.Figures.Subsidy, Planner.Check(TinyDay.Scenario, result.Plan, scheme).Figures.Profit));
        Assert.Contains(
            Planner.Check(TinyDay.Scenario, TinyDay.Plan.WithLeg(2, order => order with { To = "nowhere" })).Violations,
            violation => violation.Rule == "known-names");
    }

    [Fact]
    public void With_no_time_at_all_the_orders_are_still_valid()
    {
        var result = Planner.DesignFees(Small, new PlannerOptions { TimeLimit = TimeSpan.Zero });

        Assert.True(Planner.Check(Small, result.Dispatch.Plan, result.Scheme).IsValid);
        Assert.Equal(0, result.Dispatch.Figures.Subsidy);
        Assert.Throws<ArgumentOutOfRangeException>(() => new PlannerOptions { TimeLimit = TimeSpan.FromSeconds(-1) });
    }

    [Theory]
    [InlineData("Building")]
    [InlineData("Planning")]
    [InlineData("Fee search")]
    public void Cancelling_throws_with_the_callers_token_and_ends_the_progress(string step)
    {
        using var stop = new CancellationTokenSource();
        var progress = new ProgressLog(message => message.StartsWith(step, StringComparison.Ordinal) ? stop.CancelAsync() : Task.CompletedTask);

        var error = Assert.Throws<OperationCanceledException>(() => Planner.DesignFees(Small, new() { Progress = progress }, stop.Token));

        Assert.Equal(stop.Token, error.CancellationToken);
        Assert.StartsWith(step, progress.Seen.Last().Message);
    }

    [Fact]
    public void The_public_types_are_the_promised_few() => Assert.Equal(
        "Breakdown Closure DeclaredBan Delay DesignResult LoadMove PlanResult Planner PlannerOptions PlannerProgress ReplanRequest ReplanResult "
            + "ScenarioFolder Slowdown TariffDayResult TariffResult TonnageChange TruckSwap UnservedDemand",
        string.Join(' ', typeof(Planner).Assembly.ExportedTypes.Select(type => type.Name).Order(StringComparer.Ordinal)));

    private IReadOnlyList<Order> Orders(string name) => ScenarioFolder.LoadPlan(workspace.Output(name), Small).Orders;

    private sealed class ProgressLog(Func<string, Task> react = null) : IProgress<PlannerProgress>
    {
        public ConcurrentQueue<(string Message, string Culture)> Seen { get; } = [];

        public void Report(PlannerProgress value)
        {
            Seen.Enqueue((value.Message, CultureInfo.CurrentCulture.Name));
            react?.Invoke(value.Message).Wait();
        }
    }
}
