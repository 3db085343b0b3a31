using CwPipeline.Messages;
using CwPipeline.Platform.Hosting;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;
using MassTransit;
using Microsoft.Extensions.Logging;

namespace CwPipeline.Platform.Messaging;

/// <summary>Puts committed steps on the bus. Nothing here has to succeed, since a step that nobody takes comes due again.</summary>
internal sealed class Outbox(StepRepository steps, RunCoordinator ledger, IBus bus, ProcessLifetime lifetime, PlatformOptions options, ILogger<Outbox> log)
{
    private static readonly TimeSpan PublishTimeout = TimeSpan.FromSeconds(5);

    private long failedAt = long.MinValue;

    /// <summary>Whether the last message, sent just now, was not taken.</summary>
    public bool IsFailing => Environment.TickCount64 < Volatile.Read(ref failedAt) + 3 * PublishTimeout.TotalMilliseconds;

    /// <returns>Whether the bus took it.</returns>
    public async Task<bool> Send(Step? step)
    {
        if (step is null || !await Publish(step.Message, step.RunId, step.Id))
        {
            return false;
        }

        // Nobody takes an event, so it is done once it is sent.
        if (step.Queue == Queues.None)
        {
            Task done = ledger.Commit(step, new DocumentBatch(), step.Message);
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
                await steps.Resent(step);
            }
            else
            {
                return;
            }
        }
    }

    /// <summary>Ends a step from outside, whoever is working on it.</summary>
    public async Task Fail(Step step, RunFailed failure)
    {
        using var activity = Telemetry.Begin($"{step.Queue} given up", step.RunId, step.Trace);
        await Send(await ledger.Commit(step, new DocumentBatch(), failure));
    }

    /// <summary>For news that only saves somebody a look at the store.</summary>
    public Task Notify(IRunEvent news) => Publish(news, news.RunId, Guid.NewGuid());

    private async Task<bool> Publish(object message, Guid run, Guid id)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(lifetime.Stopping);
        patience.CancelAfter(PublishTimeout);
        try
        {
            await bus.Publish(message, (PublishContext context) => (context.MessageId, context.CorrelationId) = (id, run), patience.Token)
                .WaitAsync(patience.Token);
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
