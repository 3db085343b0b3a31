using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;

namespace CwPipeline.Core.Inputs;

/// <summary>Loads input files from the user's disk, without parsing them.</summary>
internal static class InputFiles
{
    private static readonly string[] Tables = ["sites", "fleets", "demand", "distances", "bans", "trucks"];

    public static IReadOnlyList<NamedFile> OfScenario(string folder) => Directory.Exists(folder)
        ? [.. FilesIn(folder, name => NameEquals(name, "settings.json") || Tables.Any(table => IsTable(name, table)))]
        : throw ProblemCode.BadPath.ToException(folder, "there is no such scenario folder");

    /// <summary>The fee table, then the bonus table that lies beside it, if any. No path means the market fee.</summary>
    public static IReadOnlyList<NamedFile> OfScheme(string? feesPath) => feesPath is null
        ? []
        : [Read(feesPath), .. FilesIn(Path.GetDirectoryName(Path.GetFullPath(feesPath))!, name => IsTable(name, "bonuses"))];

    public static NamedFile Read(string path) => Guard(path, () => new FileInfo(path) switch
    {
        { Exists: false } => throw ProblemCode.BadPath.ToException(path, "there is no such file"),
        { Length: > InputLimits.FileMegabytes << 20 } =>
            throw ProblemCode.OverLimit.ToException(path, $"the file is over the limit of {InputLimits.FileMegabytes} MB"),
        var file => new NamedFile(file.Name, File.ReadAllBytes(path)),
    });

    public static bool IsTable(string fileName, string table) =>
        NameEquals(Path.GetFileNameWithoutExtension(fileName), table) && HasTableExtension(fileName);

    public static bool HasTableExtension(string fileName) =>
        Path.GetExtension(fileName).ToLowerInvariant() is ".csv" or ".tsv" or ".txt" or ".xlsx";

    public static bool NameEquals(string fileName, string expected) => fileName.Equals(expected, StringComparison.OrdinalIgnoreCase);

    private static IEnumerable<NamedFile> FilesIn(string folder, Func<string, bool> wanted) =>
        Guard(folder, () => Directory.GetFiles(folder))
            .Where(path => wanted(Path.GetFileName(path)))
            .Order(StringComparer.Ordinal)
            .Select(Read);

    private static T Guard<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw ProblemCode.BadPath.ToException(path, $"it cannot be read: {error.Message}");
        }
    }
}
