using CwPipeline.Ingestion.Findings;
using CwPipeline.Ingestion.Replanning;
using CwPipeline.Platform;
using CwPipeline.Platform.Hosting;
using Microsoft.Extensions.DependencyInjection;

namespace CwPipeline.Ingestion.Nightly;

/// <summary>What the ingestion service does besides its stage: it takes feeds and traces, and starts nights.</summary>
internal static class NightlyIntake
{
    /// <summary>A wrong schedule or scenario is refused here, before anything starts.</summary>
    public static void AddTo(IServiceCollection services, PlatformOptions options) => services
        .AddSingleton(Schedule.Parse(options.Schedule))
        .AddIntake()
        .AddChore<FeedInbox>()
        .AddChore<TraceInbox>()
        .AddChore<Scheduler>()
        .AddSingleton(new FirstSetup.Source(options.Scenario is null ? null : SetupFiles.Read(options.Scenario, new Problems())))
        .AddChore<FirstSetup>();

    /// <summary>All that <see cref="IntakeRoutes"/> need.</summary>
    public static IServiceCollection AddIntake(this IServiceCollection services) =>
        services.AddSingleton<FeedIntake>().AddSingleton<TraceIntake>().AddSingleton<NightStarter>().AddSingleton<Replans>();
}
