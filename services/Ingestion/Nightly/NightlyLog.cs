using Microsoft.Extensions.Logging;

namespace CwPipeline.Ingestion.Nightly;

internal static partial class NightlyLog
{
    [LoggerMessage(LogLevel.Information, "Nights are planned with setup {Version}")]
    public static partial void SetupInUse(this ILogger log, int version);

    [LoggerMessage(LogLevel.Information, "{File} is revision {Revision} for {Date:O}")]
    public static partial void FeedStored(this ILogger log, string file, int revision, DateOnly date);

    [LoggerMessage(LogLevel.Information, "{File} repeats revision {Revision} for {Date:O}")]
    public static partial void FeedRepeated(this ILogger log, string file, int revision, DateOnly date);

    [LoggerMessage(LogLevel.Warning, "{Warning}")]
    public static partial void FeedWarning(this ILogger log, string warning);

    [LoggerMessage(LogLevel.Information, "Started run {RunId} for {Date:O}, revision {Revision}")]
    public static partial void NightStarted(this ILogger log, Guid runId, DateOnly date, int revision);
}
