using CwPipeline.Messages;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace CwPipeline.Platform.Messaging;

/// <summary>Configures MassTransit, on the in-memory transport or RabbitMQ.</summary>
internal static class BusSetup
{
    public static IServiceCollection AddBus(
        this IServiceCollection services, PlatformOptions options, Action<IBusRegistrationConfigurator> addServices) => services.AddMassTransit(bus =>
        {
            bus.DisableUsageTelemetry();
            addServices(bus);
            if (options.RabbitMq is null)
            {
                bus.UsingInMemory((context, transport) => transport.ConfigureEndpoints(context));
            }
            else
            {
                UseRabbitMq(bus, new BrokerConnection(options));
            }
        });

    /// <summary>Registers a stage as a consumer on a service's queue.</summary>
    public static void AddStage<TMessage, TStage>(this IBusRegistrationConfigurator bus, string queue)
        where TMessage : class
        where TStage : class, IStage<TMessage>
    {
        bus.AddSingleton<TStage>();
        bus.AddSingleton(services => new StageBinding<TMessage, TStage>(queue, services.GetRequiredService<TStage>()));
        bus.AddConsumer<StageConsumer<TMessage, TStage>>().Endpoint(endpoint =>
        {
            // Prefetching no more than this process can work on leaves the other messages to other processes.
            endpoint.Name = queue;
            endpoint.PrefetchCount = endpoint.ConcurrentMessageLimit = StepWorker.ConcurrencyLimit(queue);
        });
    }

    /// <summary>Subscribes to run events, for a process that shows the progress of runs.</summary>
    public static void AddRunEvents(this IBusRegistrationConfigurator bus) => bus.AddListener<RunEventListener.RunConsumer>();

    /// <summary>For a process that submits runs and waits for their end.</summary>
    public static void AddRunClient(this IBusRegistrationConfigurator bus)
    {
        bus.TryAddSingleton<RunClient>();
        bus.AddRunEvents();
    }

    /// <summary>For a process that sends queries to the solvers. Only such a process subscribes to their answers.</summary>
    public static void AddSolverClient(this IBusRegistrationConfigurator bus)
    {
        bus.TryAddSingleton<SolverClient>();
        bus.AddListener<RunEventListener.AnswerConsumer>();
    }

    /// <summary>
    /// Gives an event consumer a temporary queue for this process. Idempotent, since several services in one process may ask for it.
    /// </summary>
    private static void AddListener<TConsumer>(this IBusRegistrationConfigurator bus)
        where TConsumer : class, IConsumer
    {
        if (bus.Any(service => service.ServiceType == typeof(TConsumer)))
        {
            return;
        }

        bus.TryAddSingleton<RunEventListener>();
        bus.AddConsumer<TConsumer>().Endpoint(endpoint =>
        {
            // One at a time, so that progress messages are printed in order.
            endpoint.Name = $"{RunEventListener.QueuePrefix}{Guid.NewGuid():N}";
            endpoint.PrefetchCount = endpoint.ConcurrentMessageLimit = 1;
        });
    }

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
