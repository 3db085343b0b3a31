namespace CwPipeline.Nights.Setups;

/// <summary>How one table, or the settings, differ between two setups. If no row differs, only the file's form or order does.</summary>
/// <param name="Rows">The first 200 of the rows that are counted.</param>
internal sealed record TableChange(string Table, int Added, int Changed, int Removed, IReadOnlyList<RowChange> Rows)
{
    /// <summary>Headers as they are written, so a change of unit shows as one removed and one added.</summary>
    public IReadOnlyList<string> AddedColumns { get; init; } = [];

    public IReadOnlyList<string> RemovedColumns { get; init; } = [];
}

/// <param name="Key">The site, fleet, plate, road or setting. A row without one goes by all its cells.</param>
internal sealed record RowChange(string Key, RowChangeKind Kind, IReadOnlyList<CellChange> Cells);

internal sealed record CellChange(string Column, string Before, string After);

internal enum RowChangeKind
{
    Added,
    Changed,
    Removed,
}
