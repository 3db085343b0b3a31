using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Geography;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Roads;

namespace CwPipeline.Platform.Storage;

/// <summary>JSON serialization for the store. The types that every run writes have source-generated serializers, for a fast start.</summary>
[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, UseStringEnumConverter = true)]
[JsonSerializable(typeof(Scenario))]
[JsonSerializable(typeof(Network))]
[JsonSerializable(typeof(Scheme))]
[JsonSerializable(typeof(Plan))]
[JsonSerializable(typeof(Certificate))]
[JsonSerializable(typeof(Decision))]
[JsonSerializable(typeof(FileSet))]
[JsonSerializable(typeof(Dictionary<string, Route>))]
[JsonSerializable(typeof(Dictionary<string, Trip[]>))]
[JsonSerializable(typeof(AuditRecord))]
[JsonSerializable(typeof(IngestScenario))]
[JsonSerializable(typeof(ScenarioIngested))]
[JsonSerializable(typeof(NetworkBuilt))]
[JsonSerializable(typeof(AnswerScheme))]
[JsonSerializable(typeof(SchemeAnswered))]
[JsonSerializable(typeof(DesignAbandoned))]
[JsonSerializable(typeof(DecisionMade))]
[JsonSerializable(typeof(PeriodIngested))]
[JsonSerializable(typeof(PeriodBuilt))]
[JsonSerializable(typeof(TariffDesigned))]
[JsonSerializable(typeof(RunCompleted))]
[JsonSerializable(typeof(RunFailed))]
internal sealed partial class StoredJson : JsonSerializerContext
{
    private static readonly Lazy<JsonSerializerOptions> ByReflection = new(() => new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        Converters = { new JsonStringEnumConverter() },
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
    });

    /// <summary>Document types of higher layers cannot be listed here, so they get the same JSON format through reflection.</summary>
    public static JsonTypeInfo For(Type document) => Default.GetTypeInfo(document) ?? ByReflection.Value.GetTypeInfo(document);

    /// <summary>A message as one column of text: an object with one property, named after its type.</summary>
    public static string Wrap(object message) =>
        $"{{\"{message.GetType().Name}\":{JsonSerializer.Serialize(message, message.GetType(), Default)}}}";

    public static object Unwrap(string text)
    {
        using var json = JsonDocument.Parse(text);
        var message = json.RootElement.EnumerateObject().Single();
        var type = typeof(IStageMessage).Assembly.GetType($"{typeof(IStageMessage).Namespace}.{message.Name}", throwOnError: true)!;
        return message.Value.Deserialize(type, Default)!;
    }
}
