using CwPipeline.Messages;
using MassTransit;

namespace CwPipeline.Platform.Messaging;

/// <summary>Hands a delivery to the worker. From then on the step's lease protects the work, and the delivery can be acknowledged.</summary>
internal sealed class StageConsumer<TMessage>(IStage<TMessage> stage, Worker worker) : IConsumer<TMessage>
    where TMessage : class
{
    /// <summary>
    /// A solver keeps its delivery while it works, so that the broker gives the next question to a free one.
    /// The broker would take it back after 30 minutes.
    /// </summary>
    private static readonly TimeSpan Hold = typeof(TMessage) == typeof(AnswerScheme) ? TimeSpan.FromMinutes(5) : TimeSpan.Zero;

    public async Task Consume(ConsumeContext<TMessage> context)
    {
        if (context.MessageId is { } id && await worker.Begin(id, stage) is { } work)
        {
            await work.Finished.WaitAsync(Hold, context.CancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
