using CwPipeline.Messages;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;

namespace CwPipeline.Platform.Messaging;

/// <summary>Configures MassTransit, on the in-memory transport or RabbitMQ.</summary>
internal static class BusSetup
{
    public static IServiceCollection AddBus(this IServiceCollection services, PlatformOptions options, Subscriptions subscriptions) =>
        services.AddSingleton<IPublisher, MassTransitPublisher>().AddMassTransit(bus =>
        {
            bus.DisableUsageTelemetry();
            subscriptions.Stages.ForEach(stage => stage.AddConsumer(bus));
            if (subscriptions.WantsRunEvents)
            {
                bus.AddListener<RunEventConsumer>();
            }

            if (subscriptions.WantsAnswers)
            {
                bus.AddListener<AnswerConsumer>();
            }

            if (options.RabbitMq is null)
            {
                bus.UsingInMemory((context, transport) => transport.ConfigureEndpoints(context));
            }
            else
            {
                UseRabbitMq(bus, new BrokerConnection(options));
            }
        });

    public static void AddStageConsumer<TConsumer>(this IBusRegistrationConfigurator bus, string queue)
        where TConsumer : class, IConsumer => bus.AddConsumer<TConsumer>().Endpoint(endpoint =>
        {
            // Prefetching no more than this process can work on leaves the other messages to other processes.
            endpoint.Name = queue;
            endpoint.PrefetchCount = endpoint.ConcurrentMessageLimit = StepWorker.ConcurrencyLimit(queue);
        });

    /// <summary>Gives an event consumer a temporary queue for this process.</summary>
    private static void AddListener<TConsumer>(this IBusRegistrationConfigurator bus)
        where TConsumer : class, IConsumer => bus.AddConsumer<TConsumer>().Endpoint(endpoint =>
        {
            // One at a time, so that progress messages are printed in order.
            endpoint.Name = $"{RunEventListener.QueuePrefix}{Guid.NewGuid():N}";
            endpoint.PrefetchCount = endpoint.ConcurrentMessageLimit = 1;
        });

    private static void UseRabbitMq(IBusRegistrationConfigurator bus, BrokerConnection broker)
    {
        bus.AddConfigureEndpointsCallback((name, endpoint) =>
        {
            var queue = (IRabbitMqReceiveEndpointConfigurator)endpoint;
            if (name.StartsWith(RunEventListener.QueuePrefix, StringComparison.Ordinal))
            {
                // The broker deletes it, and its exchange, once the process has gone.
                (queue.AutoDelete, queue.QueueExpiration) = (true, TimeSpan.FromMinutes(1));
                queue.DiscardFaultedMessages();
            }
            else
            {
                queue.SetQuorumQueue();
            }
        });
        bus.UsingRabbitMq((context, transport) =>
        {
            transport.Host(broker.Address, host =>
            {
                host.Heartbeat(TimeSpan.FromSeconds(20));
                broker.Configure(host);
            });

            // RabbitMQ confirms and then drops a message that no queue is bound to, so every publisher declares the queues first.
            transport.DeployPublishTopology = true;
            foreach (var (message, queues) in Queues.Bindings)
            {
                transport.Publish(message, topology => Array.ForEach(
                    queues, queue => topology.BindQueue($"{message.Namespace}:{message.Name}", queue, binding => binding.SetQuorumQueue())));
            }

            transport.Publish<IStageMessage>(exchange => exchange.Exclude = true);
            transport.Publish<IRunEvent>(exchange => exchange.Exclude = true);
            transport.ConfigureEndpoints(context);
        });
    }
}
