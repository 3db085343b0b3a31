using Microsoft.Extensions.Logging;

namespace CwPipeline.Nights;

internal static partial class NightLog
{
    [LoggerMessage(LogLevel.Information, "Nights are planned with setup {Version}")]
    public static partial void SetupInUse(this ILogger log, int version);

    [LoggerMessage(LogLevel.Information, "Started run {RunId} for {Date}, revision {Revision}")]
    public static partial void NightStarted(this ILogger log, Guid runId, string date, int revision);

    [LoggerMessage(LogLevel.Information, "Deleted {Runs} runs and {Documents} documents that are over {Days} days old and that no audit needs")]
    public static partial void Pruned(this ILogger log, int runs, int documents, int days);
}
