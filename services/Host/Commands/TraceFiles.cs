using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;

namespace CwPipeline.Host.Commands;

internal static class TraceFiles
{
    /// <summary>The files that are named, and the traces in the folders that are.</summary>
    public static List<(string Path, string Name)> In(IEnumerable<string> paths, ProblemList problems) =>
        [.. paths.SelectMany(path => In(path, problems)).Select(path => (path, Path.GetFileName(path)))];

    private static List<string> In(string path, ProblemList problems)
    {
        if (!Directory.Exists(path))
        {
            return File.Exists(path) ? [path] : throw new BadInputException($"{path}: there is no such file or folder");
        }

        var entries = Directory.GetFileSystemEntries(path).Order(StringComparer.Ordinal).ToLookup(entry =>
            File.Exists(entry) && Path.GetFileName(entry)[0] is not ('.' or '~')
            && (InputFiles.HasTableExtension(entry) || Path.GetExtension(entry).ToLowerInvariant() is ".gpx" or ".plt"));
        foreach (var other in entries[false].Where(entry => Path.GetFileName(entry)[0] is not ('.' or '~')))
        {
            problems.Add(ProblemCode.UnreadFile, other, "it is passed over; name it by itself if it holds traces");
        }

        return [.. entries[true]];
    }
}
