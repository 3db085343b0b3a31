using System.Collections.Concurrent;
using CwPipeline.Domain;
using CwPipeline.Messages;
using CwPipeline.Platform.Hosting;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;
using Microsoft.Extensions.Logging;
using Polly;

namespace CwPipeline.Platform.Messaging;

/// <summary>Runs steps in the background, renews their leases meanwhile, and commits their results.</summary>
internal sealed class StepWorker(
    StepRepository steps, RunCoordinator coordinator, Outbox outbox, ProcessLifetime lifetime, PlatformOptions options, ILogger<StepWorker> log)
{
    private readonly ConcurrentDictionary<RunningStep, bool> runningSteps = [];
    private readonly ConcurrentDictionary<string, SemaphoreSlim> slotsByQueue = [];

    private readonly ResiliencePipeline storeOutageRetry = new ResiliencePipelineBuilder()
        .AddRetry(new()
        {
            ShouldHandle = new PredicateBuilder().Handle<StoreOutageException>(),
            MaxRetryAttempts = int.MaxValue,
            Delay = TimeSpan.FromSeconds(1),
            OnRetry = retry =>
            {
                log.Waiting(retry.Outcome.Exception!.Message);
                lifetime.ReportOutage(retry.Outcome.Exception);
                return default;
            },
        })
        .Build();

    /// <summary>How many of a queue's steps one process runs at a time. Only the solver's steps are CPU-bound.</summary>
    public static int ConcurrencyLimit(string queue) => queue == Queues.LowerLevelSolver ? Environment.ProcessorCount : 8;

    /// <summary>Acquires the step's lease and starts it. Null if it cannot be acquired; if it still needs doing, it will be sent again.</summary>
    public async Task<RunningStep?> TryStart<TMessage>(Guid id, IStage<TMessage> stage)
    {
        try
        {
            if (lifetime.Stopping.IsCancellationRequested || runningSteps.Keys.Any(work => work.Id == id)
                || await steps.Acquire(id) is not { } step)
            {
                return null;
            }

            var work = new RunningStep(id, Task.Run(() => Execute(step, stage)));
            runningSteps[work] = true;
            _ = work.Finished.ContinueWith(_ => runningSteps.TryRemove(work, out var _), TaskScheduler.Default);
            return work;
        }
        catch (UnavailableException error)
        {
            log.Waiting(error.Message);
            lifetime.ReportOutage(error);
            return null;
        }
    }

    /// <summary>During shutdown, waits for the running steps to release their leases.</summary>
    public Task Drain() => Task.WhenAll(runningSteps.Keys.Select(work => work.Finished));

    private async Task Execute<TMessage>(Step step, IStage<TMessage> stage)
    {
        using var activity = Telemetry.Begin($"{step.Queue} {step.Message.GetType().Name}", step.RunId, step.Trace);
        using var scope = log.ForRun(step.RunId);
        using var cancelStep = CancellationTokenSource.CreateLinkedTokenSource(lifetime.Stopping);
        var renewal = RenewLeaseUntilCancelled(step, cancelStep);
        try
        {
            var (context, outcome) = await RunThrottled(step, stage, cancelStep.Token);
            var next = await storeOutageRetry.ExecuteAsync(async _ => await coordinator.Commit(step, context.Results, outcome), cancelStep.Token);
            log.StepDone(step.Message is AnswerScheme ? LogLevel.Debug : LogLevel.Information, step.Queue, (next?.Message ?? outcome).GetType().Name);
            await (step.Message is AnswerScheme ? outbox.Notify(new QuestionAnswered(step.RunId, step.Id)) : outbox.Send(next));
        }
        catch (Exception) when (cancelStep.IsCancellationRequested)
        {
            log.StepLeft(step.Queue);
            if (lifetime.Stopping.IsCancellationRequested)
            {
                await steps.Release(step.Id).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
        catch (Exception error)
        {
            // The result cannot be stored. If storing the failure also fails, the lease expires and the step is retried.
            log.StepFailed(error, step.Queue);
            lifetime.ReportOutage(new UnavailableException(error.Message, error));
            await outbox.Fail(step, RunFailures.Of(step, error)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        finally
        {
            await cancelStep.CancelAsync();
            await renewal.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task<(StageContext Context, object Outcome)> RunThrottled<TMessage>(
        Step step, IStage<TMessage> stage, CancellationToken cancellation)
    {
        var slots = slotsByQueue.GetOrAdd(step.Queue, queue => new SemaphoreSlim(ConcurrencyLimit(queue)));
        await slots.WaitAsync(cancellation);
        try
        {
            return await storeOutageRetry.ExecuteAsync(async token => await RunStage(step, stage, token), cancellation);
        }
        finally
        {
            slots.Release();
        }
    }

    private async Task<(StageContext Context, object Outcome)> RunStage<TMessage>(Step step, IStage<TMessage> stage, CancellationToken cancellation)
    {
        var context = new StageContext(ReportProgress, cancellation)
        {
            ReportShare = share => _ = outbox.Notify(new RunProgressed(step.RunId, "") { Share = share }),
        };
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
            return (new StageContext(ReportProgress, cancellation), RunFailures.Of(step, error));
        }

        Task ReportProgress(string message)
        {
            log.News(message);
            return outbox.Notify(new RunProgressed(step.RunId, message));
        }
    }

    private async Task RenewLeaseUntilCancelled(Step step, CancellationTokenSource cancelStep)
    {
        while (true)
        {
            await Task.Delay(options.Lease / 5, cancelStep.Token);
            try
            {
                if (!await steps.Renew(step.Id))
                {
                    await cancelStep.CancelAsync();
                }
            }
            catch (UnavailableException error)
            {
                log.Waiting(error.Message);
            }
        }
    }

    public sealed record RunningStep(Guid Id, Task Finished);
}
