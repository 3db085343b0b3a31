using Microsoft.Extensions.Logging;

namespace CwPipeline.Ingestion.Nightly;

internal static partial class NightlyLog
{
    [LoggerMessage(LogLevel.Information, "Nights are planned with setup {Version}")]
    public static partial void SetupInUse(this ILogger log, int version);

    [LoggerMessage(LogLevel.Information, "{File} {Verdict} revision {Revision} for {Date}")]
    public static partial void FeedReceived(this ILogger log, string file, string verdict, int revision, string date);

    [LoggerMessage(LogLevel.Information, "{File}: {Synopsis}")]
    public static partial void TraceRead(this ILogger log, string file, string synopsis);

    [LoggerMessage(LogLevel.Warning, "{Warning}")]
    public static partial void FeedWarning(this ILogger log, string warning);

    [LoggerMessage(LogLevel.Information, "Started run {RunId} for {Date}, revision {Revision}")]
    public static partial void NightStarted(this ILogger log, Guid runId, string date, int revision);
}
