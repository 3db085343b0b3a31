using CwPipeline.Domain;
using CwPipeline.Messages;
using CwPipeline.Nights.Alerts;
using CwPipeline.Platform.Alerts;
using CwPipeline.Platform.Hosting;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights;

/// <summary>Writes each completed night's files to its own folder, such as <c>2026-03-02/r1</c>. The folder appears atomically.</summary>
internal sealed class OrdersPublisher(NightRepository nights, RunRepository runs, DocumentStore store, AlertRepository alerts, NightOptions options)
    : IPeriodicJob
{
    public async Task Run(CancellationToken cancellation)
    {
        foreach (var night in (await nights.Unpublished()).Where(night => night.State == RunState.Completed))
        {
            var run = await runs.Get(night.RunId!.Value);
            try
            {
                var files = await store.GetFiles(((RunCompleted)run.Outcome!).OutputFilesId);
                Write(Directory.CreateDirectory(Path.Combine(options.Orders, $"{night.Date:O}")), $"r{night.Revision}", files);
                await nights.MarkPublished(night);
            }
            catch (Exception error) when (error is not StoreOutageException)
            {
                await alerts.Raise(Alert.ForRun(
                    AlertKinds.OrdersNotWritten, night.Date, run.Id, $"The orders for {night.Date:O} cannot be written: {error.Message}"));
            }
        }
    }

    private static void Write(DirectoryInfo dateFolder, string name, IReadOnlyList<NamedFile> files)
    {
        var target = Path.Combine(dateFolder.FullName, name);
        if (!Directory.Exists(target))
        {
            var staging = dateFolder.CreateSubdirectory($".{name}-{Guid.NewGuid():N}");
            try
            {
                files.ToList().ForEach(file => WriteAndFlush(Path.Combine(staging.FullName, file.Name), file.Content));
                Directory.Move(staging.FullName, target);
            }
            catch (IOException)
            {
                // Another process may have won the race to write it.
                if (!Directory.Exists(target))
                {
                    staging.Delete(recursive: true);
                    throw;
                }
            }
        }

        // Removes the staging folders that a killed process left behind.
        Array.ForEach(dateFolder.GetDirectories($".{name}-*"), abandoned => abandoned.Delete(recursive: true));

        if (files.FirstOrDefault(file => !File.ReadAllBytes(Path.Combine(target, file.Name)).AsSpan().SequenceEqual(file.Content))
            is { } mismatch)
        {
            throw new IOException($"{target} is there already, with another {mismatch.Name}; move it away");
        }
    }

    private static void WriteAndFlush(string path, byte[] content)
    {
        using var file = File.Create(path);
        file.Write(content);
        file.Flush(flushToDisk: true);
    }
}
