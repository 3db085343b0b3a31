using CwPipeline.Ingestion.Intake;
using CwPipeline.Platform.Hosting;
using Microsoft.Extensions.DependencyInjection;

namespace CwPipeline.Ingestion;

/// <summary>Registers the ways in which feeds and GPS traces come in.</summary>
internal static class IngestionSetup
{
    /// <summary>What <see cref="IntakeRoutes"/> and the inboxes both need.</summary>
    public static IServiceCollection AddIntake(this IServiceCollection services) => services.AddSingleton<FeedIntake>().AddSingleton<TraceIntake>();

    public static IServiceCollection AddInboxes(this IServiceCollection services) =>
        services.AddPeriodicJob<FeedInbox>().AddPeriodicJob<TraceInbox>().AddPeriodicJob<TicketInbox>();
}
