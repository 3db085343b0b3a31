namespace CwPipeline.Platform.Alerts;

/// <summary>Something that a person should look at tonight.</summary>
/// <param name="Id">Its kind and its subject, so that it is raised once however often it is noticed.</param>
internal sealed record Alert(string Id, string Kind, DateOnly? Date, Guid? RunId, string Message)
{
    public const string MissingFeed = "missing-feed";
    public const string RejectedFeed = "rejected-feed";
    public const string RowsSkipped = "rows-skipped";
    public const string RoadsEstimated = "roads-estimated";
    public const string RunFailed = "run-failed";
    public const string RunLate = "run-late";
    public const string DesignAbandoned = "design-abandoned";
    public const string DemandUnmet = "demand-unmet";
    public const string ApprovalWanted = "approval-wanted";
    public const string OrdersNotWritten = "orders-not-written";

    public DateTimeOffset RaisedAt { get; init; }

    public DateTimeOffset? ClearedAt { get; init; }

    public static Alert ForRun(string kind, DateOnly? date, Guid run, string message) => new($"{kind}/{run}", kind, date, run, message);
}
