using CwPipeline.Ingestion;
using CwPipeline.LowerLevelSolver;
using CwPipeline.NetworkBuilder;
using CwPipeline.Nights;
using CwPipeline.Platform.Messaging;
using CwPipeline.Reporting;
using CwPipeline.SubsidyDesigner;
using CwPipeline.WebConsole;
using CwPipeline.WebConsole.Routes;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace CwPipeline.Host;

/// <summary>One of the five services.</summary>
/// <param name="AddStages">Registers its consumers, which is all that a CLI command needs.</param>
/// <param name="AddBackgroundWork">Registers the periodic jobs and other services that it has only under <c>cw serve</c>.</param>
/// <param name="Routes">Maps its API routes.</param>
internal sealed record ServiceRole(
    string Name,
    int Port,
    Action<Subscriptions> AddStages,
    Action<IServiceCollection, NightOptions>? AddBackgroundWork = null,
    params Action<RouteGroupBuilder>[] Routes)
{
    public const int AllInOnePort = 5080;

    public static IReadOnlyList<ServiceRole> All { get; } =
    [
        new(Queues.Ingestion, 5081, IngestionStage.AddTo, (services, options) => services.AddIntake().AddInboxes().AddSchedule(options),
            SessionRoutes.Map, IntakeRoutes.Map, DispatchRoutes.Map, BanRoutes.Map, SetupRoutes.Map),
        new(Queues.NetworkBuilder, 5082, NetworkStage.AddTo),
        new(Queues.LowerLevelSolver, 5083, SolverStage.AddTo),
        new(Queues.SubsidyDesigner, 5084, DesignStage.AddTo),

        // The console calls only its own origin, so its process also serves the upload routes.
        new(Queues.Reporting, 5085, ReportingStage.AddTo, (services, _) => services.AddOrderDelivery().AddConsole().AddIntake(),
            SessionRoutes.Map, ConsoleSetup.MapRoutes, IntakeRoutes.Map, DispatchRoutes.Map, BanRoutes.Map, SetupRoutes.Map),
    ];

    public bool HasConsole => Name == Queues.Reporting;
}
