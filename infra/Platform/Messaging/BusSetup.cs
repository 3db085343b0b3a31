using CwPipeline.Messages;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace CwPipeline.Platform.Messaging;

/// <summary>The one place that knows the transport.</summary>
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
                UseRabbitMq(bus, BrokerAddress(options.RabbitMq));
            }
        });

    /// <summary>Gives a stage its service's queue.</summary>
    public static void AddStage<TMessage, TStage>(this IBusRegistrationConfigurator bus)
        where TMessage : class
        where TStage : class, IStage<TMessage>
    {
        bus.AddSingleton<IStage<TMessage>, TStage>();
        bus.AddConsumer<StageConsumer<TMessage>>().Endpoint(endpoint =>
        {
            // Holding no more deliveries than it can work on leaves the rest to other processes.
            endpoint.Name = Queues.Of(typeof(TMessage));
            endpoint.PrefetchCount = endpoint.ConcurrentMessageLimit = Worker.SeatsFor(Queues.Of(typeof(TMessage)));
        });
    }

    /// <summary>For a process that submits or follows runs.</summary>
    public static void AddRunClient(this IBusRegistrationConfigurator bus) => bus.AddListening<RunClient, Listener.OfRuns>();

    /// <summary>For a process that puts questions to the solvers. No other needs to hear of every answer.</summary>
    public static void AddSolvers(this IBusRegistrationConfigurator bus) => bus.AddListening<Solvers, Listener.OfAnswers>();

    public static Uri BrokerAddress(string connectionString) =>
        Uri.TryCreate(connectionString, UriKind.Absolute, out var address) && address.Scheme is "amqp" or "amqps"
            ? address
            : throw new BadInputException("ConnectionStrings:RabbitMq is not an address such as amqp://user:password@host:5672/");

    /// <summary>The client gets one queue of its own in each process, however many services ask for it.</summary>
    private static void AddListening<TClient, TConsumer>(this IBusRegistrationConfigurator bus)
        where TClient : class
        where TConsumer : class, IConsumer
    {
        if (bus.Any(service => service.ServiceType == typeof(TClient)))
        {
            return;
        }

        bus.TryAddSingleton<Listener>();
        bus.AddSingleton<TClient>();
        bus.AddConsumer<TConsumer>().Endpoint(endpoint =>
        {
            // One at a time, so that news is printed in order.
            endpoint.Name = $"{Listener.QueuePrefix}{Guid.NewGuid():N}";
            endpoint.PrefetchCount = endpoint.ConcurrentMessageLimit = 1;
        });
    }

    private static void UseRabbitMq(IBusRegistrationConfigurator bus, Uri address)
    {
        bus.AddConfigureEndpointsCallback((name, endpoint) =>
        {
            var queue = (IRabbitMqReceiveEndpointConfigurator)endpoint;
            if (name.StartsWith(Listener.QueuePrefix, StringComparison.Ordinal))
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
            transport.Host(address, host => host.Heartbeat(TimeSpan.FromSeconds(20)));

            // The broker confirms and loses a message that has no queue yet, so every sender declares the queue first.
            transport.DeployPublishTopology = true;
            foreach (var (message, queue) in Queues.ByMessage)
            {
                transport.Publish(message, topology =>
                    topology.BindQueue($"{message.Namespace}:{message.Name}", queue, binding => binding.SetQuorumQueue()));
            }

            transport.Publish<IStageMessage>(exchange => exchange.Exclude = true);
            transport.Publish<IRunEvent>(exchange => exchange.Exclude = true);
            transport.ConfigureEndpoints(context);
        });
    }
}
