using CwPipeline.Messages;
using CwPipeline.Platform.Hosting;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;
using Microsoft.Extensions.Logging;

namespace CwPipeline.Platform.Messaging;

/// <summary>
/// The sending side of the transactional outbox: publishes committed steps. A failed publish is harmless, since a step
/// that no worker takes is sent again.
/// </summary>
internal sealed class Outbox(
    StepRepository steps, RunCoordinator coordinator, IPublisher bus, ProcessLifetime lifetime, PlatformOptions options, ILogger<Outbox> log)
{
    private static readonly TimeSpan PublishTimeout = TimeSpan.FromSeconds(5);

    private long failedAt = long.MinValue;

    /// <summary>Whether the latest publish failed, and did so recently.</summary>
    public bool IsFailing => Environment.TickCount64 < Volatile.Read(ref failedAt) + 3 * PublishTimeout.TotalMilliseconds;

    /// <returns>Whether the message was published.</returns>
    public async Task<bool> Send(Step? step)
    {
        if (step is null || !await Publish(step.Message, step.RunId, step.Id))
        {
            return false;
        }

        // No worker handles an event, so its step is done once it is published.
        if (step.Queue == Queues.None)
        {
            Task done = coordinator.Commit(step, new DocumentBatch(), step.Message);
            await done.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        return true;
    }

    /// <summary>Sends the steps that were never sent, were lost, or whose worker has died.</summary>
    /// <param name="run">Null for every run.</param>
    public async Task SendDue(Guid? run = null)
    {
        foreach (var step in (await steps.Due()).Where(step => run is null || step.RunId == run))
        {
            if (step.Waited >= options.GiveUpAfter)
            {
                await Fail(step, new RunFailed(step.RunId, FailureKind.Unavailable, $"no {step.Queue} took the run within {options.GiveUpAfter}"));
            }
            else if (await Send(step))
            {
                await steps.MarkResent(step);
            }
            else
            {
                return;
            }
        }
    }

    /// <summary>Fails a step, even if a worker holds its lease.</summary>
    public async Task Fail(Step step, RunFailed failure)
    {
        using var activity = Telemetry.Begin($"{step.Queue} given up", step.RunId, step.Trace);
        await Send(await coordinator.Commit(step, new DocumentBatch(), failure));
    }

    /// <summary>Publishes a best-effort event, bypassing the outbox. It may be lost, so receivers must not depend on it.</summary>
    public Task Notify(IRunEvent runEvent) => Publish(runEvent, runEvent.RunId, Guid.NewGuid());

    private async Task<bool> Publish(object message, Guid run, Guid id)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(lifetime.Stopping);
        timeout.CancelAfter(PublishTimeout);
        try
        {
            await bus.Publish(message, run, id, timeout.Token).WaitAsync(timeout.Token);
            Volatile.Write(ref failedAt, long.MinValue);
            return true;
        }
        catch (Exception error)
        {
            Volatile.Write(ref failedAt, Environment.TickCount64);
            log.NotSent(message.GetType().Name, run, error is OperationCanceledException ? "the broker did not answer" : error.Message);
            return false;
        }
    }
}
