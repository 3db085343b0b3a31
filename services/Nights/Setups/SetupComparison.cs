using System.Globalization;
using System.Text.Json;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Setups;

/// <summary>What differs between two setups. Tables are compared as they were written, so a column that is not used counts too.</summary>
internal static class SetupComparison
{
    private const int MaxListedRows = 200;

    /// <param name="before">Null for the first version, in which everything is new.</param>
    public static List<TableChange> Of(SetupContent? before, SetupContent after)
    {
        var changed = SetupTable.All.Where(table => !table.IsSameIn(before?.Files ?? [], after.Files));
        var settings = Compare("settings", SettingRows(before?.City.Settings ?? new Settings()), SettingRows(after.City.Settings));
        return
        [
            .. changed.Select(table =>
                table == SetupTable.Distances ? CompareRoads(before?.City.Roads, after.City.Roads) : Compare(table, before, after)),
            .. new[] { settings }.Where(change => change.Rows.Count > 0),
        ];
    }

    private static TableChange Compare(SetupTable table, SetupContent? before, SetupContent after)
    {
        var (old, now) = (table.CellsIn(before?.Files ?? [], (before ?? after).City.Settings), table.CellsIn(after.Files, after.City.Settings));
        var change = Compare(table.Name, Rows(table, old), Rows(table, now));
        var hasBoth = table.FileIn(before?.Files ?? []) is not null && table.FileIn(after.Files) is not null;
        return !hasBoth ? change : change with
        {
            AddedColumns = [.. now.Header.Except(old.Header).Except([""])],
            RemovedColumns = [.. old.Header.Except(now.Header).Except([""])],
        };
    }

    /// <summary>A city has a million roads, so those that are the same are left out before any text is made.</summary>
    private static TableChange CompareRoads(RoadTable? before, RoadTable? after)
    {
        var (old, now) = (before?.Roads ?? [], after?.Roads ?? []);
        return Compare(SetupTable.Distances.Name, old.Except(now).Select(RoadRow), now.Except(old).Select(RoadRow));

        static KeyedRow RoadRow(Road road) => new($"{road.From} → {road.To}", [("km", Text(road.Km)), ("minutes", Text(road.Minutes))]);

        static string Text(double? number) => number?.ToString(CultureInfo.InvariantCulture) ?? "";
    }

    private static IEnumerable<KeyedRow> SettingRows(Settings settings) =>
        JsonSerializer.SerializeToElement(settings, StoredJson.For(typeof(Settings))).EnumerateObject()
            .Where(setting => !setting.Name.StartsWith("hasDefault", StringComparison.Ordinal) && setting.Value.ValueKind != JsonValueKind.Null)
            .Select(setting => new KeyedRow(setting.Name, [("", $"{setting.Value}")]));

    /// <summary>A known column goes by its own name, so that a file with other headers can still be compared cell by cell.</summary>
    private static IEnumerable<KeyedRow> Rows(SetupTable table, EditableTable cells)
    {
        var names = cells.Fields(table.KnownColumns).Select((field, at) => field?.Column.Name ?? cells.Header[at]).ToList();
        var key = table.Key is null ? -1 : names.IndexOf(table.Key);
        return cells.Rows.Select(row => new KeyedRow(
            key >= 0 && row[key].Length > 0 ? row[key] : string.Join(" · ", row.Where(cell => cell.Length > 0)),
            [.. names.Zip(row).Where((_, at) => at != key)]));
    }

    private static TableChange Compare(string table, IEnumerable<KeyedRow> before, IEnumerable<KeyedRow> after)
    {
        var (old, now) = (before.ToLookup(row => row.Key), after.ToLookup(row => row.Key));
        var (listed, counts) = (new List<RowChange>(), new Dictionary<RowChangeKind, int>());

        // What has gone comes first, since it matters most and the list may be cut short.
        foreach (var key in old.Select(same => same.Key).Union(now.Select(same => same.Key)).OrderBy(now.Contains))
        {
            var changes =
                from at in Enumerable.Range(0, Math.Max(old[key].Count(), now[key].Count()))
                let pair = (Before: old[key].ElementAtOrDefault(at), After: now[key].ElementAtOrDefault(at))
                where pair.Before is null || pair.After is null || !pair.Before.Cells.SequenceEqual(pair.After.Cells)
                select Compare(key, pair.Before, pair.After);

            // Rows whose cells are only in another order have not changed.
            foreach (var change in changes.Where(change => change.Kind != RowChangeKind.Changed || change.Cells.Count > 0))
            {
                counts[change.Kind] = counts.GetValueOrDefault(change.Kind) + 1;
                if (listed.Count < MaxListedRows)
                {
                    listed.Add(change);
                }
            }
        }

        return new TableChange(
            table, counts.GetValueOrDefault(RowChangeKind.Added), counts.GetValueOrDefault(RowChangeKind.Changed),
            counts.GetValueOrDefault(RowChangeKind.Removed), listed);
    }

    private static RowChange Compare(string key, KeyedRow? before, KeyedRow? after) => new(
        key,
        before is null ? RowChangeKind.Added : after is null ? RowChangeKind.Removed : RowChangeKind.Changed,
        [
            .. (after?.Cells ?? []).Concat(before?.Cells ?? []).Select(cell => cell.Column).Distinct()
                .Select(column => new CellChange(column, before?.TextIn(column) ?? "", after?.TextIn(column) ?? ""))
                .Where(cell => cell.Before != cell.After),
        ]);

    private sealed record KeyedRow(string Key, (string Column, string Text)[] Cells)
    {
        /// <summary>Columns that are not used may share a header.</summary>
        public string TextIn(string column) =>
            string.Join(" · ", Cells.Where(cell => cell.Column == column && cell.Text.Length > 0).Select(cell => cell.Text));
    }
}
