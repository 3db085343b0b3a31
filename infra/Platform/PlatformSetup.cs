using CwPipeline.Messages;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Storage;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;

namespace CwPipeline.Platform;

/// <summary>The one place that chooses the transport and the store. Services know neither.</summary>
internal static class PlatformSetup
{
    public static IServiceCollection AddPlatform(
        this IServiceCollection services, Database database, Shutdown shutdown, Action<IBusRegistrationConfigurator> addServices) => services
        .AddSingleton(database)
        .AddSingleton(shutdown)
        .AddSingleton<DocumentStore>()
        .AddSingleton<RunLedger>()
        .AddSingleton<Outbox>()
        .AddMassTransit(bus =>
        {
            bus.DisableUsageTelemetry();
            addServices(bus);
            bus.UsingInMemory((context, transport) => transport.ConfigureEndpoints(context));
        });

    /// <summary>Gives a stage its own queue, named after its service.</summary>
    public static void AddStage<TMessage, TStage>(this IBusRegistrationConfigurator bus, string queue)
        where TMessage : class, IStageMessage
        where TStage : class, IStage<TMessage>
    {
        bus.AddScoped<IStage<TMessage>, TStage>();
        bus.AddConsumer<StageConsumer<TMessage>>().Endpoint(endpoint => endpoint.Name = queue);
    }
}
