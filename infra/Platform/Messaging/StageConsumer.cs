using MassTransit;

namespace CwPipeline.Platform.Messaging;

/// <summary>
/// Passes a message to the <see cref="StepWorker"/>. From then on the step's lease guarantees a retry, so the message
/// can be acknowledged before the work is done.
/// </summary>
internal sealed class StageConsumer<TMessage, TStage>(StageBinding<TMessage, TStage> binding, StepWorker worker) : IConsumer<TMessage>
    where TMessage : class
{
    /// <summary>
    /// A solver delays its acknowledgement while it works, so that the broker gives the next message to a free solver.
    /// The delay has a limit, since the broker takes back a delivery that is unacknowledged for 30 minutes.
    /// </summary>
    private readonly TimeSpan acknowledgeAfter = binding.Queue == Queues.LowerLevelSolver ? TimeSpan.FromMinutes(5) : TimeSpan.Zero;

    public async Task Consume(ConsumeContext<TMessage> context)
    {
        if (Queues.Of(context.Message) == binding.Queue && context.MessageId is { } id && await worker.TryStart(id, binding.Stage) is { } work)
        {
            await work.Finished.WaitAsync(acknowledgeAfter, context.CancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}

/// <summary>A stage and its queue. <typeparamref name="TStage"/> distinguishes two stages that consume the same message type.</summary>
internal sealed record StageBinding<TMessage, TStage>(string Queue, IStage<TMessage> Stage);
