using Microsoft.Extensions.Logging;

namespace CwPipeline.Platform.Hosting;

/// <summary>The platform's log messages.</summary>
internal static partial class Log
{
    private static readonly Func<ILogger, Guid, IDisposable?> RunScope = LoggerMessage.DefineScope<Guid>("Run {RunId}");

    /// <summary>Puts the run's id on everything that is logged until it is disposed.</summary>
    public static IDisposable? ForRun(this ILogger log, Guid run) => RunScope(log, run);

    [LoggerMessage(LogLevel.Information, "{News}")]
    public static partial void News(this ILogger log, string news);

    [LoggerMessage("{Service} answered {Outcome}")]
    public static partial void StepDone(this ILogger log, LogLevel level, string service, string outcome);

    [LoggerMessage(LogLevel.Information, "{Service} left its step: the process is stopping, or the step is no longer wanted")]
    public static partial void StepLeft(this ILogger log, string service);

    [LoggerMessage(LogLevel.Error, "{Service} failed")]
    public static partial void StepFailed(this ILogger log, Exception error, string service);

    [LoggerMessage(LogLevel.Warning, "Waiting, since {Cause}")]
    public static partial void Waiting(this ILogger log, string cause);

    [LoggerMessage(LogLevel.Warning, "The broker is up but the bus has not reconnected, so the service starts afresh")]
    public static partial void Rebuilding(this ILogger log);

    [LoggerMessage(LogLevel.Warning, "{Type} of run {RunId} was not sent: {Cause}")]
    public static partial void NotSent(this ILogger log, string type, Guid runId, string cause);

    [LoggerMessage(LogLevel.Error, "Alert {Kind} for {Date}, run {RunId}: {Text}")]
    public static partial void Alert(this ILogger log, string kind, string? date, Guid? runId, string text);

    [LoggerMessage(LogLevel.Warning, "The webhook did not take the alert {Id}, which will be posted again: {Cause}")]
    public static partial void NotPosted(this ILogger log, string id, string cause);
}
