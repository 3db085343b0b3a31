using MassTransit;

namespace CwPipeline.Platform.Messaging;

internal sealed class MassTransitPublisher(IBus bus) : IPublisher
{
    public Task Publish(object message, Guid run, Guid id, CancellationToken cancellation) =>
        bus.Publish(message, (PublishContext context) => (context.MessageId, context.CorrelationId) = (id, run), cancellation);
}
