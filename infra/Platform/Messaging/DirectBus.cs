using CwPipeline.Messages;
using Microsoft.Extensions.DependencyInjection;

namespace CwPipeline.Platform.Messaging;

/// <summary>
/// The in-memory bus of a command that hosts all five services for one run. It hands each message straight to its stage, since starting
/// MassTransit would take longer than planning a district. Steps and leases give the same guarantees on either bus.
/// </summary>
internal sealed class DirectBus(Subscriptions subscriptions, IServiceProvider services) : IPublisher
{
    public Task Publish(object message, Guid run, Guid id, CancellationToken cancellation)
    {
        if (message is IRunEvent runEvent)
        {
            services.GetRequiredService<RunEventListener>().Raise(runEvent);
            return Task.CompletedTask;
        }

        var (type, queue) = (message.GetType(), Queues.Of(message));
        return subscriptions.Stages.Find(stage => stage.Message == type && stage.Queue == queue)?.Start(services, id) ?? Task.CompletedTask;
    }
}
