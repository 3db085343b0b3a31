using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Nights.Setups;

/// <summary>One of the tables that a setup may hold.</summary>
/// <param name="Key">The column that tells its rows apart, if one does.</param>
internal sealed record SetupTable(string Name, IReadOnlyList<Column> KnownColumns, string? Key = null)
{
    public static SetupTable Distances { get; } = new("distances", Columns.Distances);

    /// <summary>The tables that are small enough for a grid.</summary>
    public static IReadOnlyList<SetupTable> Editable { get; } =
    [
        new("sites", Columns.Sites, "site"),
        new("fleets", Columns.ListedFleets, "fleet"),
        new("trucks", Columns.Trucks, "truck"),
        new("bans", Columns.Bans),
    ];

    public static IReadOnlyList<SetupTable> All { get; } = [.. Editable, Distances];

    public NamedFile? FileIn(IEnumerable<NamedFile> files) => files.FirstOrDefault(file => InputFiles.IsTable(file.Name, Name));

    /// <summary>A table that the setup lacks has all its columns and no rows.</summary>
    public EditableTable CellsIn(IEnumerable<NamedFile> files, Settings settings) =>
        FileIn(files) is { } file ? EditableTable.Read(file, KnownColumns, settings) : EditableTable.Blank(KnownColumns);

    public bool IsSameIn(IEnumerable<NamedFile> one, IEnumerable<NamedFile> other) =>
        FileIn(one)?.Content.AsSpan().SequenceEqual(FileIn(other)?.Content) ?? FileIn(other) is null;

    /// <summary>The files with this table's replaced or removed, in the order in which a folder is read.</summary>
    public List<NamedFile> ReplaceIn(IEnumerable<NamedFile> files, NamedFile? file) =>
    [
        .. files.Where(each => !InputFiles.IsTable(each.Name, Name)).Append(file).OfType<NamedFile>()
            .OrderBy(each => each.Name, StringComparer.Ordinal),
    ];
}
