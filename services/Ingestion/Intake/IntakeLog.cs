using Microsoft.Extensions.Logging;

namespace CwPipeline.Ingestion.Intake;

internal static partial class IntakeLog
{
    [LoggerMessage(LogLevel.Information, "{File} {Verdict} revision {Revision} for {Date}")]
    public static partial void FeedReceived(this ILogger log, string file, string verdict, int revision, string date);

    [LoggerMessage(LogLevel.Information, "{File}: {Synopsis}")]
    public static partial void TraceRead(this ILogger log, string file, string synopsis);

    [LoggerMessage(LogLevel.Information, "{File}: {Paid} tickets are paid, {Held} are held, and {Copies} had come before")]
    public static partial void TicketsSettled(this ILogger log, string file, int paid, int held, int copies);

    [LoggerMessage(LogLevel.Warning, "{Warning}")]
    public static partial void FeedWarning(this ILogger log, string warning);
}
