using System.Runtime.Versioning;
using CwPipeline.Core.Solver.Exact;
using CwPipeline.Core.Solver.Model;
using CwPipeline.Domain.Schemes;
using CwPipeline.Drill;
using CwPipeline.Messages;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Solver;

/// <summary>Against shell scripts that stand in for <c>gurobi_cl</c>, and answer in the forms that its manual gives.</summary>
[UnsupportedOSPlatform("windows")]
public sealed class GurobiCommandLineTests : IDisposable
{
    private readonly Workspace workspace = Workspace.Hamlet();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task A_solution_is_read_back_by_the_names_that_the_model_and_the_start_gave()
    {
        var (code, output) = await PlanWith("""
            grep -q OBJSENSE "$model" && grep -q ' x0 ' "$model" || exit 9
            vars=$(awk '$2 != 0 { printf "%s{ \"VarName\": \"%s\", \"X\": %s }", comma, $1, $2; comma = "," }' "$start")
            echo "{ \"SolutionInfo\": { \"Status\": 9, \"ObjBound\": \"5e+03\" }, \"Vars\": [ $vars ] }" > "$result"
            """);

        Assert.True(code == 0, output);
        Assert.Equal(5000, (double)workspace.Summary["dispatch"]["engine"]["bound"]);
    }

    [Fact]
    public async Task A_licence_error_exits_4_with_its_cause()
    {
        var (code, output) = await PlanWith("echo; echo 'Error 10009: No Gurobi license found'; exit 1");

        Assert.Equal(4, code);
        Assert.Contains("gurobi failed: Error 10009: No Gurobi license found", output);
        Assert.DoesNotContain("--time-limit", output);
    }

    [Theory]
    [InlineData("echo 'Error 10010: Model too large for size-limited license'", "Error 10010", false)]
    [InlineData("kill -KILL $$", "exit code 137", false)]
    [InlineData("echo '{ \"SolutionInfo\": ' > \"$result\"", "cannot be read", false)]
    [InlineData("echo '{ \"SolutionInfo\": { \"Status\": 12 } }' > \"$result\"", "status 12", false)]
    [InlineData("echo '{ \"SolutionInfo\": { \"Status\": 3 } }' > \"$result\"", null, true)]
    [InlineData("echo '{ \"SolutionInfo\": { \"Status\": 9 } }' > \"$result\"", null, false)]
    [InlineData("echo 'Solution count 0'; echo 'Time limit reached'; echo \"Error 10005: Unable to retrieve attribute 'X'\"; exit 1", null, false)]
    public void A_failure_is_told_from_a_time_limit_and_from_a_proof(string script, string failure, bool isFinished)
    {
        var result = Solve(script, CancellationToken.None);

        Assert.Equal((null, isFinished, failure is null), (result.Values, result.IsFinished, result.Failure is null));
        Assert.Contains(failure ?? "", result.Failure ?? "");
    }

    [Fact]
    public void Cancelling_ends_it()
    {
        using var cancellation = new CancellationTokenSource(TimeSpan.FromMilliseconds(300));

        Assert.ThrowsAny<OperationCanceledException>(() => Solve("sleep 600", cancellation.Token));
    }

    private EngineResult Solve(string script, CancellationToken cancellation)
    {
        var network = TinyDay.Scenario.Network();
        var model = new CarrierModel(network, Objective.Of(network, Scheme.Market, Goal.MostProfit));
        return new GurobiEngine(Install(script)).Solve(new IntegerProgram(model, model.Quotas), null, DateTimeOffset.UtcNow, cancellation);
    }

    private async Task<(int Code, string Output)> PlanWith(string script)
    {
        Install(script);
        using var cw = ChildProcess.Cw(
            ["plan", workspace.Scenario, "--out", workspace.Out, "--data", workspace.Data, "--solver", "gurobi"],
            [new("GUROBI_HOME", workspace.PathOf("gurobi"))]);
        return (await cw.Exit(), cw.Output);
    }

    private string Install(string script)
    {
        var path = Path.Combine(Directory.CreateDirectory(workspace.PathOf("gurobi/bin")).FullName, "gurobi_cl");
        File.WriteAllText(path, $$"""
            #!/bin/sh
            for model; do
              case "$model" in ResultFile=*) result="${model#*=}";; InputFile=*) start="${model#*=}";; esac
            done
            {{script}}

            """);
        File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        return path;
    }
}
