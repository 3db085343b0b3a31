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

    public static IReadOnlyDictionary<Type, string> ByMessage { get; } = new Dictionary<Type, string>
    {
        [typeof(IngestScenario)] = Ingestion,
        [typeof(ScenarioIngested)] = NetworkBuilder,
        [typeof(NetworkBuilt)] = SubsidyDesigner,
        [typeof(AnswerScheme)] = LowerLevelSolver,
        [typeof(DesignAbandoned)] = Reporting,
        [typeof(DecisionMade)] = Reporting,
    };

    public static string Of(Type message) => ByMessage.GetValueOrDefault(message, None);
}
