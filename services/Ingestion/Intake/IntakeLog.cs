using Microsoft.Extensions.Logging;

namespace CwPipeline.Ingestion.Intake;

internal static partial class IntakeLog
{
    [LoggerMessage(LogLevel.Information, "{File} {Verdict} revision {Revision} for {Date}")]
    public static partial void FeedReceived(this ILogger log, string file, string verdict, int revision, string date);

    [LoggerMessage(LogLevel.Information, "{File}: {Synopsis}")]
    public static partial void TraceRead(this ILogger log, string file, string synopsis);

    [LoggerMessage(LogLevel.Warning, "{Warning}")]
    public static partial void FeedWarning(this ILogger log, string warning);
}
