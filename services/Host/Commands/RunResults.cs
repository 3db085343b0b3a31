using CwPipeline.Messages;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Storage;
using CwPipeline.Reporting;
using Microsoft.Extensions.DependencyInjection;

namespace CwPipeline.Host.Commands;

internal static class RunResults
{
    /// <summary>Writes a completed run's files, if there is a folder for them, and says what they hold.</summary>
    public static async Task<ExitCode> Present(RunCompleted completed, string? folder, IServiceProvider services, TextWriter output)
    {
        var files = folder is null ? [] : await services.GetRequiredService<DocumentStore>().GetFiles(completed.OutputFilesId);
        if (folder is not null)
        {
            OutputFolder.Write(folder, files);
        }

        output.WriteLine(completed.Synopsis);
        if (completed.AuditRecordId is not null && await services.GetRequiredService<AuditLog>().Of(completed.RunId) is { } entry)
        {
            output.WriteLine($"Recorded as decision {entry.Number} of the audit trail, with the hash {entry.Hash}.");
        }

        if (folder is not null)
        {
            output.WriteLine($"Wrote {string.Join(", ", files.Select(file => file.Name))} to {folder}.");
        }

        return completed.Shortfalls.Count == 0 ? ExitCode.Done : ExitCode.DemandUnmet;
    }
}
