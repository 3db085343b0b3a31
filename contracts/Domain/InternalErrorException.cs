namespace CwPipeline.Domain;

/// <summary>A bug in the product, reported by the process that met it. Neither other input nor a retry is the remedy.</summary>
internal sealed class InternalErrorException(string message) : Exception(message)
{
    /// <summary>Says that an unexpected exception is a bug, with what a report of it needs: its type and where it was thrown.</summary>
    public static string Describe(string where, Exception error) =>
        $"{where} met a bug in cw; please report it: {error.GetType().Name}: {error.Message}\n" +
        (error.StackTrace ?? "").Split('\n').FirstOrDefault(frame => frame.Contains(nameof(CwPipeline), StringComparison.Ordinal))?.Trim();
}
