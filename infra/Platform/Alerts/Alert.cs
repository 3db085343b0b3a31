namespace CwPipeline.Platform.Alerts;

/// <summary>A problem that needs a person's attention.</summary>
/// <param name="Id">Made from its kind and its subject, so that raising the same alert again has no effect.</param>
internal sealed record Alert(string Id, string Kind, DateOnly? Date, Guid? RunId, string Message)
{
    public DateTimeOffset RaisedAt { get; init; }

    public DateTimeOffset? ClearedAt { get; init; }

    public static Alert ForRun(string kind, DateOnly? date, Guid run, string message) => new($"{kind}/{run}", kind, date, run, message);
}
