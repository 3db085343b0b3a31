using CwPipeline.Domain.Scenarios;
using CwPipeline.Ingestion.Tables;

namespace CwPipeline.Ingestion.Readers;

/// <summary>Reads distances as a long table (from, to, km) or as a matrix with origins down its first column.</summary>
internal sealed class DistanceReader(Table table, IReadOnlyDictionary<string, Site> sites)
{
    private const double MostMinutes = 10_000;

    private readonly Dictionary<(string, string), (Road Road, int Row)> roads = [];
    private readonly HashSet<string> strangers = [];

    public RoadTable Read()
    {
        if (table.Header.Skip(1).Any(sites.ContainsKey))
        {
            ReadMatrix();
        }
        else
        {
            ReadLongTable();
        }

        return new RoadTable(RoadSource.Table, [.. roads.Values.Select(entry => entry.Road)]);
    }

    private void ReadLongTable()
    {
        foreach (var row in table.Rows(["from", "to", "km"], "minutes"))
        {
            var (from, to, minutes) = (row.Text("from"), row.Text("to"), row.OptionalNumber("minutes", 0, MostMinutes));
            if (row.OptionalNumber("km", 0, InputLimits.Km) is { } km)
            {
                Add(row, new Road(from, to, km, minutes));
            }
        }
    }

    private void ReadMatrix()
    {
        foreach (var row in table.Rows())
        {
            if (row.Cell(0) is not { } from)
            {
                row.Reject("the first cell must name the site that the row's roads leave");
                continue;
            }

            for (var column = 1; column < table.Header.Count; column++)
            {
                var to = table.Header[column];
                if (row.ParseNumber($"the distance to {to}", row.Cell(column), 0, InputLimits.Km) is { } km)
                {
                    Add(row, new Road(from, to, km));
                }
            }
        }
    }

    private void Add(Row row, Road road)
    {
        if (row.IsRejected || !(IsKnown(row, road.From) & IsKnown(row, road.To)) || road.From == road.To)
        {
            return;
        }

        var ends = (road.From, road.To);
        if (!roads.TryAdd(ends, (road, row.Number)) && roads[ends].Road != road)
        {
            row.Reject($"the road from '{road.From}' to '{road.To}' differs from the one in row {roads[ends].Row}");
        }
    }

    // A city's matrix may well cover more sites than one scenario uses.
    private bool IsKnown(Row row, string site)
    {
        var isKnown = sites.ContainsKey(site);
        if (!isKnown && strangers.Add(site))
        {
            table.Problems.Warn(row.Place, $"'{site}' is not in the sites table, so its roads are not used{Spelling.Hint(site, sites.Keys)}");
        }

        return isKnown;
    }
}
