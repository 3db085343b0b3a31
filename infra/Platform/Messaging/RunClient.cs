using System.Collections.Concurrent;
using CwPipeline.Domain;
using CwPipeline.Messages;
using CwPipeline.Platform.Hosting;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Platform.Messaging;

/// <summary>Submits a run and waits for its end. Files travel through the store, so the services need not see the user's disk.</summary>
internal sealed class RunClient(
    RunCoordinator coordinator, RunRepository runs, StepRepository steps, Outbox outbox, RunEventListener listener,
    ProcessLifetime lifetime, PlatformOptions options)
{
    private readonly List<Run> unfinished = [];
    private readonly ConcurrentDictionary<Guid, bool> watchedRuns = [];

    /// <summary>The runs found by <see cref="FindUnfinished"/>, except those that <see cref="Submit"/> has resumed.</summary>
    public IReadOnlyList<Run> Unfinished => unfinished;

    /// <summary>Passes on the progress of the runs that this client starts or waits for.</summary>
    public void ReportTo(Action<RunProgressed> report) => listener.Progressed += progressed =>
    {
        if (watchedRuns.ContainsKey(progressed.RunId))
        {
            report(progressed);
        }
    };

    /// <summary>Finds the runs that were interrupted: they are still running, but no live process is working on them.</summary>
    public async Task FindUnfinished()
    {
        if (await runs.Running() is { Count: > 0 } running)
        {
            await steps.ExpireOrphanedLeases();
            var activeRuns = (await steps.Open()).Where(step => step.DueAt > DateTimeOffset.UtcNow).Select(step => step.RunId).ToHashSet();
            unfinished.AddRange(running.Where(run => !activeRuns.Contains(run.Id)));
        }
    }

    /// <returns>The id of the new run, or of an unfinished run with an identical request, which is resumed instead.</returns>
    public async Task<Guid> Submit(RunRequest request, IReadOnlyList<NamedFile> scenarioFiles, IReadOnlyList<NamedFile> schemeFiles)
    {
        var inputs = new DocumentBatch();
        var command = new IngestScenario(request, inputs.AddFiles(scenarioFiles), inputs.AddFiles(schemeFiles));
        if (unfinished.Find(run => run.Command == command with { Request = request with { RunId = run.Id } }) is { } identical)
        {
            unfinished.Remove(identical);
            return identical.Id;
        }

        if (await coordinator.Start(command, inputs) is { } first)
        {
            await Send(first);
        }

        return request.RunId;
    }

    public Task Send(Step first)
    {
        watchedRuns[first.RunId] = true;
        return outbox.Send(first);
    }

    /// <summary>Like <see cref="WaitForEnd"/>, for the CLI command's own run: Ctrl-C cancels the run, and a failed run throws.</summary>
    public async Task<RunCompleted> WaitForResult(Guid id)
    {
        try
        {
            return (await WaitForEnd(id)).Outcome switch
            {
                RunCompleted completed => completed,
                RunFailed failure => throw failure.ToException(),
                _ => throw new OperationCanceledException(),
            };
        }
        catch (OperationCanceledException)
        {
            await coordinator.Cancel(id);
            throw;
        }
    }

    /// <summary>Waits until the run has ended, in any state. Meanwhile it resends the run's overdue steps.</summary>
    public Task<Run> WaitForEnd(Guid id)
    {
        watchedRuns[id] = true;
        return listener.WaitFor(id, () => PollForEnd(id), lifetime.Stopping);
    }

    private async Task<Run?> PollForEnd(Guid id)
    {
        if (await runs.Get(id) is { State: not RunState.Running } ended)
        {
            return ended;
        }

        if (lifetime.Outage is { } outage)
        {
            throw new UnavailableException($"{outage.Message}\nthe run {id} is kept, and goes on at the next start", outage);
        }

        await outbox.SendDue(id);
        return options.RabbitMq is not null && await steps.FindStalledQueue(id, options.CommandPatience) is { } queue
            ? throw new UnavailableException(
                $"no {queue} has taken work for {options.CommandPatience.TotalSeconds:0} s; check that it and the broker are up, " +
                $"and that it uses {(options.SqlServer is null ? "this --data" : "this database")}\n" +
                $"the run {id} is kept, and goes on when they are; see cw runs")
            : null;
    }
}
