using CwPipeline.Platform.Access;
using CwPipeline.Platform.Alerts;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Hosting;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Roads;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace CwPipeline.Platform;

/// <summary>Registers the store and the bus, so that no service depends on a particular database engine or transport.</summary>
internal static class PlatformSetup
{
    public static IServiceCollection AddStore(this IServiceCollection services, PlatformOptions options)
    {
        services.TryAddSingleton(TimeProvider.System);
        return services
            .AddSingleton(options)
            .AddSingleton<IDatabaseEngine>(options.SqlServer is null
                ? new SqliteEngine(options.Data, options.MayCreateStore)
                : new SqlServerEngine(options.SqlServer, options.MayCreateStore))
            .AddSingleton<Database>()
            .AddSingleton<DocumentStore>()
            .AddSingleton<StepRepository>()
            .AddSingleton<RunRepository>()
            .AddSingleton<RunCoordinator>()
            .AddSingleton<RoadRepository>()
            .AddSingleton<SurveyRepository>()
            .AddSingleton<DecisionRepository>()
            .AddSingleton<TokenRepository>()
            .AddSingleton<AlertRepository>()
            .AddSingleton<AuditLog>();
    }

    /// <param name="isDirect">Whether to use the <see cref="DirectBus"/>, which needs every stage in this process.</param>
    public static IServiceCollection AddMessaging(
        this IServiceCollection services, PlatformOptions options, Action<Subscriptions> subscribe, bool isDirect = false)
    {
        var subscriptions = new Subscriptions(services);
        subscribe(subscriptions);
        services.AddSingleton<ProcessLifetime>().AddSingleton<Outbox>().AddSingleton<StepWorker>().AddSingleton<RunEventListener>();
        return isDirect ? services.AddSingleton<IPublisher>(all => new DirectBus(subscriptions, all)) : services.AddBus(options, subscriptions);
    }
}
