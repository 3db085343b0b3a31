using CwPipeline.Ingestion.Intake;
using CwPipeline.Nights.Setups;
using CwPipeline.Platform.Hosting;
using Microsoft.Extensions.DependencyInjection;

namespace CwPipeline.Ingestion;

/// <summary>Registers the ways in which feeds, GPS traces and changes to the setup come in.</summary>
internal static class IngestionSetup
{
    /// <summary>What <see cref="IntakeRoutes"/>, <see cref="SetupRoutes"/> and the inboxes need.</summary>
    public static IServiceCollection AddIntake(this IServiceCollection services) =>
        services.AddSingleton<FeedIntake>().AddSingleton<TraceIntake>().AddSingleton<SetupEditor>().AddSingleton<SetupEffects>();

    public static IServiceCollection AddInboxes(this IServiceCollection services) =>
        services.AddPeriodicJob<FeedInbox>().AddPeriodicJob<TraceInbox>().AddPeriodicJob<TicketInbox>();
}
