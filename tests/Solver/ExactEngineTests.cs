using CwPipeline.Core.Solver;
using CwPipeline.Core.Solver.Exact;
using CwPipeline.Core.Solver.Model;
using CwPipeline.Domain;
using CwPipeline.Domain.Schemes;
using CwPipeline.Host;
using CwPipeline.Messages;
using CwPipeline.Tests.Support;
using Google.OrTools.ModelBuilder;

namespace CwPipeline.Tests.Solver;

public sealed class ExactEngineTests : IDisposable
{
    private readonly Workspace workspace = Workspace.Hamlet();

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("scip")]
    [InlineData("highs")]
    [InlineData("cpsat")]
    public Task An_open_engine_proves_the_best_plan_from_cold_and_from_ours(string engine) => Proves(engine);

    [SkippableFact]
    public async Task Gurobi_does_where_it_is_installed()
    {
        Skip.IfNot(HasGurobi(), "Gurobi is not installed.");

        await Proves("gurobi");
    }

    [SkippableFact]
    public async Task Without_gurobi_the_message_says_what_to_install()
    {
        Skip.If(HasGurobi(), "Gurobi is installed.");

        Assert.Contains("GUROBI_HOME", (await workspace.Do("plan", "--solver", "gurobi")).Expect(ExitCode.Unavailable).Errors);
    }

    [Theory]
    [InlineData(Engine.Scip)]
    [InlineData(Engine.Highs)]
    [InlineData(Engine.CpSat)]
    public void On_random_days_an_engine_lies_between_our_plan_and_our_bound(Engine engine)
    {
        foreach (var seed in Enumerable.Range(1 + 6 * (int)engine, 6))
        {
            var day = RandomDay.Scenario(seed);
            var (scheme, deadline) = (RandomDay.Scheme(day, seed), DateTimeOffset.UtcNow.AddSeconds(5));
            var question = new AnswerScheme("network", "scheme", Goal.MostProfit, Precision.WholeTrucks, 1, deadline)
            {
                Engine = new(engine, IsCold: false),
            };

            var answer = new CarrierOptimizer().Answer(question, day.Network(), scheme, CancellationToken.None);

            var verdict = day.Check(answer.Plan, scheme);
            Assert.True(verdict.IsDrivable, string.Join('\n', verdict.Violations));
            Assert.InRange(verdict.Figures.Profit, double.MinValue, Math.Min(answer.Proof.Bound, answer.Engine.Bound ?? double.MaxValue) + 1e-3);
        }
    }

    [Theory]
    [InlineData("scip")]
    [InlineData("highs")]
    [InlineData("cpsat")]
    public async Task Out_of_time_an_engine_leaves_our_plan_standing_or_from_cold_says_that_it_has_none(string engine)
    {
        using var small = new Workspace();

        (await small.Do("plan", "--solver", engine, "--time-limit", "0")).Expect(ExitCode.Done);
        var cold = await small.Do("plan", "--solver", engine, "--time-limit", "0", "--cold");

        Assert.False((bool)small.Summary["dispatch"]["engine"]["isOptimal"]);
        Assert.Contains("found no plan in its time", cold.Expect(ExitCode.Unavailable).Errors);
    }

    [Fact]
    public void What_highs_tells_on_its_way_can_stand_in_for_its_result()
    {
        var network = TinyDay.Scenario.Network();
        var model = new CarrierModel(network, Objective.Of(network, Scheme.Market, Goal.MostProfit));
        var program = new IntegerProgram(model, model.Quotas);
        Assert.True(HighsApi.IsLoaded);
        var run = new HighsRun(program, hint: null, DateTimeOffset.MaxValue, CancellationToken.None);

        var best = program.PlanOf(run.Solve().Values).Value;

        Assert.Equal(best, program.PlanOf(run.SoFar.Values).Value, 1e-6);
        Assert.InRange(run.SoFar.Bound.Value, best - 1e-6, double.PositiveInfinity);
        Assert.False(run.SoFar.IsFinished);
    }

    [Fact]
    public async Task A_day_that_cannot_be_met_is_planned_as_far_as_ours_goes_and_refused_from_cold()
    {
        workspace.Edit("demand.csv", ",60", ",6000");

        (await workspace.Do("plan", "--solver", "highs")).Expect(ExitCode.DemandUnmet);

        Assert.Contains("no plan meets all demand", (await workspace.Do("plan", "--solver", "highs", "--cold")).Expect(ExitCode.Unavailable).Errors);
    }

    [Fact]
    public async Task A_night_planned_by_an_engine_passes_the_audit()
    {
        (await workspace.Do("run", "--solver", "scip")).Expect(ExitCode.Done);

        Assert.True((bool)workspace.Summary["response"]["engine"]["isOptimal"]);
        (await workspace.OnStore("audit", "verify")).Expect(ExitCode.Done);
    }

    [Fact]
    public async Task The_exported_model_has_the_plans_profit_for_its_optimum()
    {
        (await workspace.Do("plan")).Expect(ExitCode.Done);

        (await Workspace.Cw("export", workspace.Scenario, "--out", workspace.Out)).Expect(ExitCode.Done);

        var (model, solver) = (new Model(), new Google.OrTools.ModelBuilder.Solver("scip"));
        Assert.True(model.ImportFromMpsString(File.ReadAllText(workspace.Output("model.mps"))));
        Assert.Equal(SolveStatus.OPTIMAL, solver.Solve(model));
        Assert.Equal((double)workspace.Summary["dispatch"]["profit"], solver.ObjectiveValue, 0.01);
        Assert.All(File.ReadLines(workspace.Output("model.lp")), line => Assert.InRange(line.Length, 0, 300));
        Assert.Contains("s4,PLANT", File.ReadAllText(workspace.Output("names.csv")));
    }

    private static bool HasGurobi() => Record.Exception(() => IExactEngine.Of(Engine.Gurobi)) is not UnavailableException;

    private async Task Proves(string engine)
    {
        (await workspace.Do("plan")).Expect(ExitCode.Done);
        var ours = (double)workspace.Summary["dispatch"]["profit"];
        foreach (var start in new string[][] { ["--cold"], [] })
        {
            (await workspace.Do("plan", ["--solver", engine, .. start])).Expect(ExitCode.Done);

            var plan = workspace.Summary["dispatch"];
            Assert.True((bool)plan["engine"]["isOptimal"]);
            Assert.Equal(ours, (double)plan["profit"]);
            Assert.Equal(ours, (double)plan["profitBound"], 0.02);
        }
    }
}
