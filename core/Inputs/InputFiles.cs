using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;

namespace CwPipeline.Core.Inputs;

/// <summary>Loads input files from the user's disk, without parsing them.</summary>
internal static class InputFiles
{
    private static readonly string[] Tables = ["sites", "fleets", "demand", "distances", "bans", "trucks"];
    private static readonly string[] BesideFees = ["bonuses", "charges"];

    /// <param name="problems">Gets a warning for each file that looks like an input, and is not read.</param>
    public static IReadOnlyList<NamedFile> OfScenario(string folder, ProblemList? problems = null)
    {
        var names = Directory.Exists(folder) ? NamesIn(folder) : throw ProblemCode.BadPath.ToException(folder, "there is no such scenario folder");
        var read = names.FindAll(name => NameEquals(name, "settings.json") || Tables.Any(table => IsRead(name, table, names)));
        UnreadFiles.Report(names.Except(read), [.. Tables, "settings"], problems);
        return read.ConvertAll(name => Read(Path.Combine(folder, name)));
    }

    /// <summary>The fee table, then any tables of bonuses and charges that lie beside it. No path means the market fee.</summary>
    /// <inheritdoc cref="OfScenario" path="/param"/>
    public static IReadOnlyList<NamedFile> OfScheme(string? feesPath, ProblemList? problems = null)
    {
        if (feesPath is null)
        {
            return [];
        }

        var (fees, folder) = (Read(feesPath), Path.GetDirectoryName(Path.GetFullPath(feesPath))!);
        var names = NamesIn(folder);
        var read = names.FindAll(name => name != fees.Name && BesideFees.Any(table => IsRead(name, table, names)));

        // A replan writes its changes beside its fees, and that name is one letter from "charges".
        UnreadFiles.Report(names.Except(read).Except([fees.Name, "changes.csv"]), BesideFees, problems);
        return [fees, .. read.Select(name => Read(Path.Combine(folder, name)))];
    }

    public static NamedFile Read(string path) => Guard(path, () => new FileInfo(path) switch
    {
        { Exists: false } => throw ProblemCode.BadPath.ToException(path, "there is no such file"),
        { Length: > InputLimits.FileMegabytes << 20 } =>
            throw ProblemCode.OverLimit.ToException(path, $"the file is over the limit of {InputLimits.FileMegabytes} MB"),
        var file => new NamedFile(file.Name, File.ReadAllBytes(path)),
    });

    /// <summary>The file that holds a table, if any. A second one is an error.</summary>
    public static NamedFile? FindTable(IEnumerable<NamedFile> files, string table, ProblemList problems)
    {
        var found = files.Where(file => IsTable(file.Name, table)).ToList();
        if (found is [var first, var second, ..])
        {
            problems.Add(ProblemCode.DuplicateTable, first.Name, $"{second.Name} holds the same table");
        }

        return found.FirstOrDefault();
    }

    public static bool IsTable(string fileName, string table) =>
        NameEquals(Path.GetFileNameWithoutExtension(fileName), table) && HasTableExtension(fileName);

    public static bool HasTableExtension(string fileName) =>
        Path.GetExtension(fileName).ToLowerInvariant() is ".csv" or ".tsv" or ".txt" or ".xlsx" or ".xls";

    public static bool NameEquals(string fileName, string expected) => fileName.Equals(expected, StringComparison.OrdinalIgnoreCase);

    private static List<string> NamesIn(string folder) =>
        [.. Guard(folder, () => Directory.GetFiles(folder)).Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal)];

    /// <summary>An xls file gives way to another form of its table, which has usually been saved from it.</summary>
    private static bool IsRead(string name, string table, List<string> names) =>
        IsTable(name, table) && !(IsXls(name) && names.Exists(other => IsTable(other, table) && !IsXls(other)));

    private static bool IsXls(string name) => NameEquals(Path.GetExtension(name), ".xls");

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
