using CwPipeline.Ingestion;
using CwPipeline.Ingestion.Nightly;
using CwPipeline.LowerLevelSolver;
using CwPipeline.NetworkBuilder;
using CwPipeline.Platform;
using CwPipeline.Platform.Messaging;
using CwPipeline.Reporting;
using CwPipeline.Reporting.Nightly;
using CwPipeline.Reporting.Web;
using CwPipeline.SubsidyDesigner;
using MassTransit;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace CwPipeline.Host;

/// <summary>One of the five services.</summary>
/// <param name="AddStages">What it does on the bus, which is all that a single command needs.</param>
/// <param name="AddChores">What it does by itself under <c>cw serve</c>.</param>
/// <param name="Routes">Its parts of the API.</param>
internal sealed record Role(
    string Name,
    int Port,
    Action<IBusRegistrationConfigurator> AddStages,
    Action<IServiceCollection, PlatformOptions>? AddChores = null,
    params Action<RouteGroupBuilder>[] Routes)
{
    public const int PortForAll = 5080;

    public static IReadOnlyList<Role> All { get; } =
    [
        new(Queues.Ingestion, 5081, IngestionStage.AddTo, NightlyIntake.AddTo, IntakeRoutes.Map),
        new(Queues.NetworkBuilder, 5082, NetworkStage.AddTo),
        new(Queues.LowerLevelSolver, 5083, SolverStage.AddTo),
        new(Queues.SubsidyDesigner, 5084, DesignStage.AddTo),

        // A browser talks to one address, so the console's process takes uploads too.
        new(Queues.Reporting, 5085, ReportingStage.AddTo, (services, _) => services.AddNightlyOrders().AddConsole().AddIntake(),
            ReportingWeb.MapRoutes, IntakeRoutes.Map),
    ];

    public bool HasConsole => Name == Queues.Reporting;
}
