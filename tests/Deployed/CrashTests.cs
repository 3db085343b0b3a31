using CwPipeline.Drill;
using CwPipeline.Host;
using CwPipeline.Tests.Audit;
using CwPipeline.Tests.Support;
using Dapper;

namespace CwPipeline.Tests.Deployed;

/// <summary>The embedded mode, killed in the middle of a fee search.</summary>
[Collection(nameof(RunsAlone))]
public sealed class CrashTests : IDisposable
{
    private const string Answers = "SELECT id, due_at FROM steps WHERE answer IS NOT NULL";

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task The_same_command_resumes_with_the_answers_that_it_had()
    {
        await Crash();
        using var store = AuditedStore.Open(workspace);
        var before = store.Query<(string, long)>(Answers).ToHashSet();

        Assert.Contains("Resuming run", (await workspace.Do("run")).Expect(ExitCode.Done).Errors);

        Assert.NotEmpty(before);
        Assert.ProperSuperset(before, store.Query<(string, long)>(Answers).ToHashSet());
        Assert.Equal((1, 1), store.QuerySingle<(int, int)>("SELECT (SELECT COUNT(*) FROM runs), (SELECT COUNT(*) FROM audit)"));
    }

    [Fact]
    public async Task Another_command_finishes_it_after_its_own_work()
    {
        await Crash();

        Assert.Contains("which an earlier process left", (await workspace.Do("plan")).Expect(ExitCode.Done).Errors);

        var run = (await workspace.OnStore("runs")).Output.Split('\n')[1][..36];
        Assert.Contains("completed", (await workspace.OnStore("runs", "show", run, "--out", workspace.PathOf("old"))).Expect(ExitCode.Done).Output);
        Assert.True(File.Exists(Path.Combine(workspace.PathOf("old"), "fees.csv")));
    }

    [Fact]
    public async Task It_can_be_cancelled_and_retried()
    {
        await Crash("--method", "mopso", "--particles", "6", "--rounds", "3");
        var run = (await workspace.OnStore("runs", "list")).Output.Split('\n')[1][..36];

        (await workspace.OnStore("runs", "retry", run)).Expect(ExitCode.BadInput);
        (await workspace.OnStore("runs", "cancel", run[^6..])).Expect(ExitCode.Done);
        (await workspace.OnStore("runs", "cancel", run)).Expect(ExitCode.BadInput);
        (await workspace.OnStore("runs", "retry", run, "--out", workspace.Out)).Expect(ExitCode.Done);

        Assert.Equal("mopso", (string)workspace.Summary["design"]["method"]);
        Assert.Contains("retried as", (await workspace.OnStore("runs", "show", run)).Output);
    }

    [Fact]
    public async Task Runs_that_the_first_release_left_unfinished_are_finished()
    {
        UnfinishedRuns.ExtractTo(workspace.Data);

        (await workspace.Do("plan", "--seed", "2")).Expect(ExitCode.Done);

        Assert.Equal(5, (await workspace.OnStore("runs")).Output.Split('\n').Count(line => line.Contains(" completed ", StringComparison.Ordinal)));
        Assert.Contains("3 decisions is intact", (await workspace.OnStore("audit", "verify")).Expect(ExitCode.Done).Output);
    }

    private async Task Crash(params string[] options)
    {
        using var cw = ChildProcess.Cw(["run", workspace.Scenario, "--out", workspace.Out, "--data", workspace.Data, .. options], []);
        await Wait.Until("the search is under way", () => cw.Output.Contains("Fee search") || cw.Output.Contains("Swarm round"));
        cw.Kill();
    }
}
