using CwPipeline.Platform.Access;
using CwPipeline.Platform.Alerts;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Hosting;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Nights;
using CwPipeline.Platform.Roads;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace CwPipeline.Platform;

/// <summary>What every service is given. Services know neither the store's engine nor the transport.</summary>
internal static class PlatformSetup
{
    public static IServiceCollection AddStore(this IServiceCollection services, PlatformOptions options)
    {
        services.TryAddSingleton(TimeProvider.System);
        return services
            .AddSingleton(options)
            .AddSingleton<IEngine>(options.SqlServer is null ? new SqliteEngine(options.Data) : new SqlServerEngine(options.SqlServer))
            .AddSingleton<Database>()
            .AddSingleton<DocumentStore>()
            .AddSingleton<StepBook>()
            .AddSingleton<RunBook>()
            .AddSingleton<RunLedger>()
            .AddSingleton<SetupBook>()
            .AddSingleton<NightBook>()
            .AddSingleton<ReceiptBook>()
            .AddSingleton<RoadBook>()
            .AddSingleton<SurveyBook>()
            .AddSingleton<DecisionBook>()
            .AddSingleton<Amendments>()
            .AddSingleton<RulingBook>()
            .AddSingleton<SchemeBook>()
            .AddSingleton<TokenBook>()
            .AddSingleton<AlertBook>()
            .AddSingleton<AuditLog>();
    }

    public static IServiceCollection AddPlatform(
        this IServiceCollection services, PlatformOptions options, Action<IBusRegistrationConfigurator> addServices) => services
        .AddStore(options)
        .AddSingleton<Lifetime>()
        .AddSingleton<Outbox>()
        .AddSingleton<Worker>()
        .AddBus(options, addServices);
}
