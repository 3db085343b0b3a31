using System.Collections.Concurrent;
using CwPipeline.Domain;
using CwPipeline.Messages;
using CwPipeline.Platform.Hosting;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;
using Microsoft.Extensions.Logging;
using Polly;

namespace CwPipeline.Platform.Messaging;

/// <summary>Does steps in the background, each under a lease that it keeps renewing, and commits what comes of them.</summary>
internal sealed class StepWorker(StepRepository steps, RunCoordinator ledger, Outbox outbox, ProcessLifetime lifetime, PlatformOptions options, ILogger<StepWorker> log)
{
    private readonly ConcurrentDictionary<Work, bool> inHand = [];
    private readonly ConcurrentDictionary<string, SemaphoreSlim> seats = [];

    private readonly ResiliencePipeline untilTheStoreIsBack = new ResiliencePipelineBuilder()
        .AddRetry(new()
        {
            ShouldHandle = new PredicateBuilder().Handle<StoreOutageException>(),
            MaxRetryAttempts = int.MaxValue,
            Delay = TimeSpan.FromSeconds(1),
            OnRetry = retry =>
            {
                log.Waiting(retry.Outcome.Exception!.Message);
                lifetime.Report(retry.Outcome.Exception);
                return default;
            },
        })
        .Build();

    /// <summary>How many of a queue's steps one process does at a time. Only the solver's are bound by its cores.</summary>
    public static int ConcurrencyLimit(string queue) => queue == Queues.LowerLevelSolver ? Environment.ProcessorCount : 8;

    /// <summary>Null if the step cannot be taken. If it still needs doing, it will be sent again.</summary>
    public async Task<Work?> Begin<TMessage>(Guid id, IStage<TMessage> stage)
    {
        try
        {
            if (lifetime.Stopping.IsCancellationRequested || inHand.Keys.Any(work => work.Id == id) || await steps.Acquire(id) is not { } step)
            {
                return null;
            }

            var work = new Work(id, Task.Run(() => Perform(step, stage)));
            inHand[work] = true;
            _ = work.Finished.ContinueWith(_ => inHand.TryRemove(work, out var _), TaskScheduler.Default);
            return work;
        }
        catch (UnavailableException error)
        {
            log.Waiting(error.Message);
            lifetime.Report(error);
            return null;
        }
    }

    /// <summary>Once the process is stopping, waits for the steps in hand to be handed back.</summary>
    public Task Drain() => Task.WhenAll(inHand.Keys.Select(work => work.Finished));

    private static RunFailed Failure(Step step, Exception error) => error switch
    {
        BadInputException => new RunFailed(step.RunId, FailureKind.BadInput, error.Message),
        CheckFailedException => new RunFailed(step.RunId, FailureKind.CheckFailed, error.Message),
        UnavailableException => new RunFailed(step.RunId, FailureKind.Unavailable, error.Message),
        _ => new RunFailed(step.RunId, FailureKind.Unavailable, $"{step.Queue} failed: {error.Message}"),
    };

    private async Task Perform<TMessage>(Step step, IStage<TMessage> stage)
    {
        using var activity = Telemetry.Begin($"{step.Queue} {step.Message.GetType().Name}", step.RunId, step.Trace);
        using var scope = log.ForRun(step.RunId);
        using var wanted = CancellationTokenSource.CreateLinkedTokenSource(lifetime.Stopping);
        var lease = KeepLease(step, wanted);
        try
        {
            var (context, outcome) = await InTurn(step, stage, wanted.Token);
            var next = await untilTheStoreIsBack.ExecuteAsync(async _ => await ledger.Commit(step, context.Results, outcome), wanted.Token);
            log.StepDone(step.Message is AnswerScheme ? LogLevel.Debug : LogLevel.Information, step.Queue, (next?.Message ?? outcome).GetType().Name);
            await (step.Message is AnswerScheme ? outbox.Notify(new QuestionAnswered(step.RunId, step.Id)) : outbox.Send(next));
        }
        catch (Exception) when (wanted.IsCancellationRequested)
        {
            log.StepLeft(step.Queue);
            if (lifetime.Stopping.IsCancellationRequested)
            {
                await steps.Release(step.Id).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
        catch (Exception error)
        {
            // The result cannot be stored. If the failure cannot be either, the lease runs out and the step is tried again.
            log.StepFailed(error, step.Queue);
            lifetime.Report(new UnavailableException(error.Message, error));
            await outbox.Fail(step, Failure(step, error)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        finally
        {
            await wanted.CancelAsync();
            await lease.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task<(StageContext Context, object Outcome)> InTurn<TMessage>(Step step, IStage<TMessage> stage, CancellationToken cancellation)
    {
        var seat = seats.GetOrAdd(step.Queue, queue => new SemaphoreSlim(ConcurrencyLimit(queue)));
        await seat.WaitAsync(cancellation);
        try
        {
            return await untilTheStoreIsBack.ExecuteAsync(async token => await Attempt(step, stage, token), cancellation);
        }
        finally
        {
            seat.Release();
        }
    }

    private async Task<(StageContext Context, object Outcome)> Attempt<TMessage>(Step step, IStage<TMessage> stage, CancellationToken cancellation)
    {
        var context = new StageContext(Tell, cancellation);
        try
        {
            return step.Attempts <= options.MostAttempts
                ? (context, await stage.Run((TMessage)step.Message, context))
                : throw new UnavailableException($"{step.Queue} died {options.MostAttempts} times on this run; it may be short of memory");
        }
        catch (Exception error) when (error is not StoreOutageException && !cancellation.IsCancellationRequested)
        {
            log.StepFailed(error, step.Queue);
            Telemetry.Fail(error);
            return (new StageContext(Tell, cancellation), Failure(step, error));
        }

        Task Tell(string news)
        {
            log.News(news);
            return outbox.Notify(new RunProgressed(step.RunId, news));
        }
    }

    private async Task KeepLease(Step step, CancellationTokenSource wanted)
    {
        while (true)
        {
            await Task.Delay(options.Lease / 5, wanted.Token);
            try
            {
                if (!await steps.Renew(step.Id))
                {
                    await wanted.CancelAsync();
                }
            }
            catch (UnavailableException error)
            {
                log.Waiting(error.Message);
            }
        }
    }

    public sealed record Work(Guid Id, Task Finished);
}
