using System.Collections.Concurrent;
using CwPipeline.Domain;
using CwPipeline.Messages;
using CwPipeline.Platform.Hosting;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Platform.Messaging;

/// <summary>Submits a run and waits for its end. Files travel through the store, so the services need not see the user's disk.</summary>
internal sealed class RunClient(
    RunCoordinator ledger, RunRepository runs, StepRepository steps, Outbox outbox, RunEventListener listener, ProcessLifetime lifetime, PlatformOptions options)
{
    private readonly List<Run> unfinished = [];
    private readonly ConcurrentDictionary<Guid, bool> followed = [];

    /// <summary>The runs found by <see cref="FindUnfinished"/> that no command has taken for its own since.</summary>
    public IReadOnlyList<Run> Unfinished => unfinished;

    /// <summary>Prints the news of the runs that this client sends or watches.</summary>
    public void ReportTo(TextWriter progress) => listener.Progressed += news =>
    {
        if (followed.ContainsKey(news.RunId))
        {
            progress.WriteLine(news.News);
        }
    };

    /// <summary>Finds the runs that no living process is working on.</summary>
    public async Task FindUnfinished()
    {
        if (await runs.Running() is { Count: > 0 } running)
        {
            await steps.Reclaim();
            var alive = (await steps.Open()).Where(step => step.DueAt > DateTimeOffset.UtcNow).Select(step => step.RunId).ToHashSet();
            unfinished.AddRange(running.Where(run => !alive.Contains(run.Id)));
        }
    }

    /// <returns>The id of the run: a new one, or an unfinished one that asked for the same.</returns>
    public async Task<Guid> Submit(RunRequest request, IReadOnlyList<NamedFile> scenarioFiles, IReadOnlyList<NamedFile> schemeFiles)
    {
        var inputs = new DocumentBatch();
        var command = new IngestScenario(request, inputs.AddFiles(scenarioFiles), inputs.AddFiles(schemeFiles));
        if (unfinished.Find(run => run.Command == command with { Request = request with { RunId = run.Id } }) is { } same)
        {
            unfinished.Remove(same);
            return same.Id;
        }

        if (await ledger.Start(command, inputs) is { } first)
        {
            await Send(first);
        }

        return request.RunId;
    }

    public Task Send(Step first)
    {
        followed[first.RunId] = true;
        return outbox.Send(first);
    }

    /// <summary>Like <see cref="Watch"/>, for the command's own run: an interrupt cancels it, and a failure is thrown.</summary>
    public async Task<RunCompleted> Finish(Guid id)
    {
        try
        {
            return (await Watch(id)).Outcome switch
            {
                RunCompleted completed => completed,
                RunFailed { Kind: FailureKind.BadInput } failure => throw new BadInputException(failure.Reason),
                RunFailed { Kind: FailureKind.CheckFailed } failure => throw new CheckFailedException(failure.Reason),
                RunFailed failure => throw new UnavailableException(failure.Reason),
                _ => throw new OperationCanceledException(),
            };
        }
        catch (OperationCanceledException)
        {
            await ledger.Cancel(id);
            throw;
        }
    }

    public Task<Run> Watch(Guid id)
    {
        followed[id] = true;
        return listener.Await(id, () => Look(id), lifetime.Stopping);
    }

    private async Task<Run?> Look(Guid id)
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
        return options.RabbitMq is not null && await steps.Stalled(id, options.CommandPatience) is { } queue
            ? throw new UnavailableException(
                $"no {queue} has taken work for {options.CommandPatience.TotalSeconds:0} s; check that it and the broker are up, " +
                $"and that it uses {(options.SqlServer is null ? "this --data" : "this database")}\n" +
                $"the run {id} is kept, and goes on when they are; see cw runs")
            : null;
    }
}
