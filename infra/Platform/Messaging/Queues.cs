using CwPipeline.Messages;

namespace CwPipeline.Platform.Messaging;

/// <summary>Which service takes which message. Every process knows them all, so it can declare a queue before that service ever starts.</summary>
internal static class Queues
{
    public const string Ingestion = "ingestion";
    public const string NetworkBuilder = "network-builder";
    public const string LowerLevelSolver = "lower-level-solver";
    public const string SubsidyDesigner = "subsidy-designer";
    public const string Reporting = "reporting";

    /// <summary>For an event, which asks nothing of anybody.</summary>
    public const string None = "";

    /// <summary>The queues that each type of message is delivered to. A step is taken only from the one that <see cref="Of"/> names.</summary>
    public static IReadOnlyDictionary<Type, string[]> Bindings { get; } = new Dictionary<Type, string[]>
    {
        [typeof(IngestScenario)] = [Ingestion],
        [typeof(ScenarioIngested)] = [NetworkBuilder],
        [typeof(NetworkBuilt)] = [SubsidyDesigner, LowerLevelSolver],
        [typeof(AnswerScheme)] = [LowerLevelSolver],
        [typeof(DesignAbandoned)] = [Reporting],
        [typeof(DecisionMade)] = [Reporting],
    };

    /// <summary>The service that does this message's work. A plan or a replan goes straight to a solver, and not through the fee designer.</summary>
    public static string Of(object message) => message switch
    {
        NetworkBuilt { Request.Job: Job.Design } => SubsidyDesigner,
        NetworkBuilt => LowerLevelSolver,
        _ => Bindings.GetValueOrDefault(message.GetType())?.Single() ?? None,
    };
}
