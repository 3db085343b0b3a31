using CwPipeline.Messages;

namespace CwPipeline.Platform.Messaging;

/// <summary>
/// The queue names, and the routing of messages to them. Every process knows them all, so it can declare a service's
/// queue before that service has ever started.
/// </summary>
internal static class Queues
{
    public const string Ingestion = "ingestion";
    public const string NetworkBuilder = "network-builder";
    public const string LowerLevelSolver = "lower-level-solver";
    public const string SubsidyDesigner = "subsidy-designer";
    public const string Reporting = "reporting";

    /// <summary>The queue of an event, which no worker handles.</summary>
    public const string None = "";

    /// <summary>
    /// The queues that each message type is delivered to. Only the one that <see cref="Of"/> returns handles it; any other drops it.
    /// </summary>
    public static IReadOnlyDictionary<Type, string[]> Bindings { get; } = new Dictionary<Type, string[]>
    {
        [typeof(IngestScenario)] = [Ingestion],
        [typeof(ScenarioIngested)] = [NetworkBuilder],
        [typeof(NetworkBuilt)] = [SubsidyDesigner, LowerLevelSolver],
        [typeof(AnswerScheme)] = [LowerLevelSolver],
        [typeof(DesignAbandoned)] = [Reporting],
        [typeof(DecisionMade)] = [Reporting],
        [typeof(PeriodIngested)] = [NetworkBuilder],
        [typeof(PeriodBuilt)] = [SubsidyDesigner],
        [typeof(TariffDesigned)] = [Reporting],
    };

    /// <summary>The queue that handles this message. A plan or a replan goes straight to a solver, bypassing the fee designer.</summary>
    public static string Of(object message) => message switch
    {
        NetworkBuilt { Request.Job: Job.Design } => SubsidyDesigner,
        NetworkBuilt => LowerLevelSolver,
        _ => Bindings.GetValueOrDefault(message.GetType())?.Single() ?? None,
    };
}
