using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Inputs.Readers;

/// <summary>Reads distances as a long table (from, to, km) or as a matrix with origins down its first column.</summary>
internal sealed class DistanceReader(NameIndex sites, Settings settings, ProblemList problems)
{
    /// <summary>
    /// Added to the score of a long table's header so that it always wins, since its data rows name sites as a matrix's header does.
    /// </summary>
    private const int LongTableScore = 1_000_000;

    private readonly Dictionary<(string, string), (Road Road, Row Row)> roads = [];
    private readonly HashSet<string> unknownSites = [];

    /// <summary>Null if the file holds no such table.</summary>
    public RoadTable? Read(NamedFile file)
    {
        var sheet = Sheet.Read(file, settings, Score, problems);
        var isRead = sheet is not null && (Score(sheet.Header) is > 0 and < LongTableScore ? ReadMatrix(sheet) : ReadLongTable(sheet));
        return isRead ? new RoadTable(RoadSource.Table, [.. roads.Values.Select(entry => entry.Road)]) : null;
    }

    /// <summary>How much a line looks like the header. A matrix's header has site names after its corner cell, and no distances.</summary>
    private int Score(Line line)
    {
        if (Table.Score(line, Columns.Distances) is >= 4 and var score)
        {
            return LongTableScore + score;
        }

        var hasDistance = line.NonEmptyCells.Skip(1)
            .Any(cell => sites.Find(cell) is null && ParsedNumber.Of(cell).IsNumber && !cell.All(char.IsAsciiDigit));
        return hasDistance ? 0 : line.Cells.Skip(1).Distinct().Count(cell => cell.Length > 0 && sites.Find(cell) is not null);
    }

    private bool ReadLongTable(Sheet sheet)
    {
        var table = Table.Of(sheet, Columns.Distances, settings, problems);
        foreach (var row in table?.Rows(sites) ?? [])
        {
            var (from, to, minutes) = (row.Text("from"), row.Text("to"), row.OptionalNumber("minutes", 0, InputLimits.RoadMinutes));
            if (row.OptionalNumber("km", 0, InputLimits.Km) is { } km)
            {
                Add(row, from, to, km, minutes);
            }
        }

        return table is not null;
    }

    private bool ReadMatrix(Sheet sheet)
    {
        var originColumn = sheet.Body.Select(line => Array.FindIndex(line.Cells, cell => cell.Length > 0)).DefaultIfEmpty().Min();
        var (header, corner) = (sheet.Header.Cells, InputText.Normalize(sheet.Header.Cells.ElementAtOrDefault(originColumn) ?? ""));
        var units = corner.Split(['(', ')', '[', ']', '/', '\\', ' ', '_', ':']).Select(InputText.Key).ToList();
        if (sites.Find(corner) is not null || units.Any(unit => Quantity.Duration.Units.ContainsKey(unit) || unit is "mi" or "miles"))
        {
            problems.Add(sites.Find(corner) is null ? ProblemCode.UnknownUnit : ProblemCode.MissingColumn, sheet.PlaceOf(sheet.Header),
                $"the corner is {InputText.Quote(corner)}; a matrix is in km or m, and has its destinations after a corner cell");
            return false;
        }

        var perKm = units.Select(unit => Quantity.Length.Units.GetValueOrDefault(unit)).Append(1).Max();
        var destinations = Enumerable.Range(0, header.Length).Skip(originColumn + 1).ToList();
        foreach (var row in new Table(sheet, new Header(sheet.Header, []), settings, problems, destinations).Rows(sites))
        {
            if (row.Cell(originColumn) is not { } from)
            {
                row.Reject(ProblemCode.EmptyCell, "the first cell must name the site that the row's roads leave");
                continue;
            }

            // A column whose header is not a site, such as one of totals or names, is skipped without parsing its cells.
            foreach (var column in destinations.Where(column => row.Cell(column) is not null && FindSite(row, header[column]) is not null))
            {
                if (row.Number($"the distance to {header[column]}", column, Quantity.Length, perKm, 0, InputLimits.Km) is { } km)
                {
                    Add(row, from, header[column], km, null);
                }
            }
        }

        return true;
    }

    private void Add(Row row, string origin, string destination, double km, double? minutes)
    {
        if (row.IsRejected || (FindSite(row, origin), FindSite(row, destination)) is not ({ } from, { } to) || from == to)
        {
            return;
        }

        var road = new Road(from, to, km, minutes);
        if (!roads.TryAdd((from, to), (road, row)) && roads[(from, to)] is var (earlier, earlierRow) && earlier != road)
        {
            row.Reject(ProblemCode.Duplicate, $"the road from '{from}' to '{to}' differs from the one in row {earlierRow.LineNumber}");
        }
    }

    // An unknown site is only a warning, since a city's matrix may cover more sites than one scenario uses.
    private string? FindSite(Row row, string name)
    {
        var site = sites.Find(name);
        if (site is null && unknownSites.Add(name))
        {
            row.Warn(ProblemCode.UnusedName, $"{InputText.Quote(name)} is not in the sites table, so its roads are not used{sites.Hint(name)}");
        }

        return site;
    }
}
