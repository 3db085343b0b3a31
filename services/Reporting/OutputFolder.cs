using CwPipeline.Domain;

namespace CwPipeline.Reporting;

/// <summary>Puts a run's files on the user's disk, whole or not at all.</summary>
internal static class OutputFolder
{
    private static readonly string[] Occasional = ["unserved.csv", "roads.csv", "planned-demand.csv", "disruptions.csv", "earlier.csv",
        "changes.csv"];

    /// <summary>Fails now, and not after the work is done, if the path plainly cannot be a folder.</summary>
    public static void Check(string folder) => Guard(folder, () =>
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

    public static void Write(string folder, IReadOnlyList<NamedFile> files) => Guard(folder, () =>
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

            // What only some runs write would be read as this one's, if an earlier run left it.
            foreach (var name in files.Any(file => file.Name == "dispatch.csv") ? Occasional : [])
            {
                File.Delete(Path.Combine(folder, name));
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

    public static void WriteOne(string path, byte[] content) => Guard(path, () =>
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

    private static void Guard(string folder, Action act)
    {
        try
        {
            act();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException($"{folder}: the output cannot be written there: {error.Message}");
        }
    }
}
