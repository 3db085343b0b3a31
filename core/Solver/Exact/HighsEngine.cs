using CwPipeline.Domain;

namespace CwPipeline.Core.Solver.Exact;

/// <summary>HiGHS through its own API, since OR-Tools' wrapper throws its best plan away at the time limit.</summary>
internal sealed class HighsEngine : IExactEngine
{
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    public HighsEngine()
    {
        if (!HighsApi.IsLoaded)
        {
            throw new UnavailableException("the HiGHS library of OR-Tools cannot be loaded here; choose --solver scip or cpsat");
        }
    }

    /// <summary>
    /// HiGHS can run for a minute without checking its time limit. So it runs on its own thread, and after a grace period this returns
    /// its best result so far and leaves it to stop in the background.
    /// </summary>
    public EngineResult Solve(IntegerProgram program, double[]? hint, DateTimeOffset until, CancellationToken cancellation)
    {
        var run = new HighsRun(program, hint, until, cancellation);
        var solving = Task.Factory.StartNew(run.Solve, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        var remaining = Math.Clamp((until - DateTimeOffset.UtcNow).TotalMilliseconds, 0, int.MaxValue / 2);
        Task.WaitAny([solving], (int)(remaining + Grace.TotalMilliseconds), cancellation);
        cancellation.ThrowIfCancellationRequested();
        return solving.IsCompleted ? solving.GetAwaiter().GetResult() : run.SoFar;
    }
}
