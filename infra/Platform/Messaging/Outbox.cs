using CwPipeline.Platform.Storage;
using MassTransit;

namespace CwPipeline.Platform.Messaging;

internal sealed class Outbox(RunLedger ledger, IBus bus)
{
    /// <summary>
    /// Publishes what the run has committed and not sent. A crash in between sends it twice, which every stage tolerates.
    /// It goes by run because programs that share a store each have their own in-memory bus.
    /// </summary>
    public async Task Flush(Guid run)
    {
        foreach (var (id, message) in await ledger.Unsent(run))
        {
            await bus.Publish(message, (PublishContext context) => (context.MessageId, context.CorrelationId) = (id, run));
            await ledger.MarkSent(run, id);
        }
    }
}
