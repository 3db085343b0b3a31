using System.Globalization;
using CwPipeline.Core.Csv;
using CwPipeline.Core.Verification;
using CwPipeline.Domain;

namespace CwPipeline.WebConsole.Views;

/// <summary>The loads in and out of each site according to GPS traces, compared with the planned ones.</summary>
/// <param name="Surveys">Every survey with loads on this date, oldest first.</param>
/// <param name="Inspect">Long stops by loaded trucks away from any site, the most suspect first.</param>
internal sealed record GpsComparison(IReadOnlyList<SurveyChoice> Surveys, IReadOnlyList<GateCount> Gates, IReadOnlyList<SuspectStop> Inspect)
{
    private const int MaxSuspectStops = 200;

    /// <summary>Stops up to this long before or after the shift count as part of the day.</summary>
    private static readonly TimeSpan Margin = TimeSpan.FromHours(4);

    /// <param name="tables">The CSV files of the selected surveys.</param>
    public static GpsComparison Of(CheckedDay day, IReadOnlyList<SurveyChoice> surveys, IReadOnlyList<NamedFile> tables)
    {
        var seen = Rows("loads.csv").Where(row => row["date"] == $"{day.Scenario.Date:O}").ToLookup(
            row => (Site: row["site"], Direction: row["direction"]));
        var planned = day.Dispatch.Plan.Orders.Where(order => order.Tonnes > 0)
            .SelectMany(order =>
                new[] { (Gate: (Site: order.From, Direction: "out"), order.Tonnes), (Gate: (Site: order.To, Direction: "in"), order.Tonnes) })
            .ToLookup(load => load.Gate, load => load.Tonnes);
        var gates = planned.Select(gate => gate.Key).Union(seen.Where(gate => gate.Any(row => row["loads"] != "0")).Select(gate => gate.Key))
            .Select(gate => new GateCount(
                gate.Site, gate.Direction, planned[gate].Count(), planned[gate].Sum(),
                (int)seen[gate].Sum(row => Number(row["loads"])), seen[gate].Sum(row => Number(row["tonnes"]))));
        var stops = Rows("inspect.csv").Select(row => new SuspectStop(
            row["truck"], DateTimeOffset.Parse(row["from"], CultureInfo.InvariantCulture), Number(row["minutes"]), Number(row["lat"]),
            Number(row["lon"]), row["loaded_at"], row["delivered_to"] is "" ? null : row["delivered_to"]));
        return new GpsComparison(
            surveys,
            tables.Count == 0 ? [] : [.. gates.OrderByDescending(gate => Math.Abs(gate.SeenLoads - gate.PlannedLoads))],
            [.. stops.Where(stop => stop.From >= day.Scenario.ShiftStart() - Margin && stop.From <= day.Scenario.ShiftEnd() + Margin)
                .Take(MaxSuspectStops)]);

        IEnumerable<Dictionary<string, string>> Rows(string name) => tables.Where(table => table.Name == name).SelectMany(CsvFile.Rows);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}

internal sealed record SurveyChoice(string Id, string FileName, DateTimeOffset ReceivedAt, bool IsCounted);

/// <param name="Direction">in or out.</param>
internal sealed record GateCount(string Site, string Direction, int PlannedLoads, double PlannedTonnes, int SeenLoads, double SeenTonnes);

internal sealed record SuspectStop(string Truck, DateTimeOffset From, double Minutes, double Lat, double Lon, string LoadedAt, string? DeliveredTo);
