using CwPipeline.Domain;

namespace CwPipeline.Reporting;

/// <summary>Writes output files under a temporary name and then moves them into place, so that none is left half written.</summary>
internal static class OutputFolder
{
    private static readonly string[] OptionalFiles =
        ["unserved.csv", "roads.csv", "planned-demand.csv", "planned-bans.csv", "disruptions.csv", "earlier.csv", "changes.csv"];

    /// <summary>Fails before the run starts, not after, if the path clearly cannot be a folder.</summary>
    public static void CheckPath(string folder) => TranslateIoErrors(folder, () =>
    {
        var path = Path.GetFullPath(folder);
        for (; !Path.Exists(path); path = Path.GetDirectoryName(path) ?? throw new IOException("its drive does not exist"))
        {
        }

        if (!Directory.Exists(path))
        {
            throw new IOException($"{path} is a file, not a folder");
        }
    });

    public static void Write(string folder, IReadOnlyList<NamedFile> files) => TranslateIoErrors(folder, () =>
    {
        if (files.FirstOrDefault(file => Directory.Exists(Path.Combine(folder, file.Name))) is { } blocked)
        {
            throw new IOException($"it holds a folder named {blocked.Name}");
        }

        var staging = Directory.CreateDirectory(Path.Combine(folder, $".staging-{Guid.NewGuid():N}"));
        try
        {
            foreach (var file in files)
            {
                File.WriteAllBytes(Path.Combine(staging.FullName, file.Name), file.Content);
            }

            // Delete optional files left by an earlier run, which would be mistaken for this run's.
            foreach (var name in files.Any(file => file.Name == "dispatch.csv") ? OptionalFiles : [])
            {
                File.Delete(Path.Combine(folder, name));
            }

            // Old charges would be read with the new fees.
            if (files.Any(file => file.Name == "fees.csv"))
            {
                File.Delete(Path.Combine(folder, "charges.csv"));
            }

            foreach (var file in files)
            {
                File.Move(Path.Combine(staging.FullName, file.Name), Path.Combine(folder, file.Name), overwrite: true);
            }
        }
        finally
        {
            staging.Delete(recursive: true);
        }
    });

    public static void WriteOne(string path, byte[] content) => TranslateIoErrors(path, () =>
    {
        var staging = $"{Path.GetFullPath(path)}.{Guid.NewGuid():N}.part";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(staging)!);
            File.WriteAllBytes(staging, content);
            File.Move(staging, path, overwrite: true);
        }
        finally
        {
            File.Delete(staging);
        }
    });

    private static void TranslateIoErrors(string folder, Action action)
    {
        try
        {
            action();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException($"{folder}: the output cannot be written there: {error.Message}");
        }
    }
}
