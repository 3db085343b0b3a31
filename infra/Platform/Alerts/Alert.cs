namespace CwPipeline.Platform.Alerts;

/// <summary>Something that a person should look at tonight.</summary>
/// <param name="Id">Its kind and its subject, so that it is raised once however often it is noticed.</param>
internal sealed record Alert(string Id, string Kind, DateOnly? Date, Guid? RunId, string Message)
{
    public DateTimeOffset RaisedAt { get; init; }

    public DateTimeOffset? ClearedAt { get; init; }

    public static Alert ForRun(string kind, DateOnly? date, Guid run, string message) => new($"{kind}/{run}", kind, date, run, message);
}
