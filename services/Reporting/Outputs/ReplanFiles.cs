using CwPipeline.Core.Csv;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Verification;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using Cells = System.Collections.Generic.Dictionary<string, object?>;

namespace CwPipeline.Reporting.Outputs;

/// <summary>The files that only a replan writes. With them it can be verified, or replanned again.</summary>
internal static class ReplanFiles
{
    private static readonly string[] AlwaysWritten = ["planned_at", "kind", "truck", "fleet", "site", "from", "until", "material", "tonnes"];

    /// <summary>Each group of columns is written if a row has a value in it.</summary>
    private static readonly string[][] Optional = [["zone", "power", "hours"], ["date"], ["factor"], ["last_leg"], ["late"]];

    public static NamedFile[] Write(Replan replan, CheckedDay day) =>
        [Changes(day), Disruptions(replan, day), CsvOutputs.Orders("earlier.csv", replan.Earlier, day)];

    private static NamedFile Changes(CheckedDay day)
    {
        var (trucks, hasPhones) = (day.Scenario.Trucks.ToDictionary(truck => truck.Plate), day.Scenario.Trucks.Any(truck => truck.Phone is not null));
        return CsvFile.Of("changes.csv", $"truck,fleet,change,from_leg,from_time{(hasPhones ? ",driver,phone" : "")}", day.Changes, change =>
        [
            change.Truck, change.Fleet, Lower(change.Kind), change.FromLeg, day.Local(change.FromTime),
            .. hasPhones && trucks.GetValueOrDefault(change.Truck) is var truck ? [truck?.Driver, truck?.Phone] : Array.Empty<object?>(),
        ]);
    }

    private static NamedFile Disruptions(Replan replan, CheckedDay day)
    {
        List<Cells> rows = [.. replan.Disruptions.Select(change => Row(change, day)), .. replan.Progress.Select(entry => Row(entry, day))];
        if (!rows.Exists(row => replan.At.Equals(row["planned_at"])))
        {
            rows.Add(new() { ["planned_at"] = day.Local(replan.At), ["kind"] = DisruptionReader.ReplanKind });
        }

        string[] columns =
            [.. AlwaysWritten, .. Optional.Where(group => rows.Exists(row => group.Any(name => row.GetValueOrDefault(name) is not null)))
                .SelectMany(group => group)];
        return CsvFile.Of("disruptions.csv", string.Join(',', columns), rows, row => [.. columns.Select(name => row.GetValueOrDefault(name))]);
    }

    private static Cells Row(Disruption change, CheckedDay day) => new()
    {
        ["planned_at"] = day.Local(change.PlannedAt),
        ["kind"] = Lower(change.Kind),
        ["truck"] = change.Fleet is null ? null : change.Subject,
        ["fleet"] = change.Ban?.Fleet ?? change.Fleet,
        ["site"] = change.Kind is DisruptionKind.Closure or DisruptionKind.Tonnage ? change.Subject : null,
        ["from"] = day.Local(change.From),
        ["until"] = change.Until is { } end ? day.Local(end) : null,
        ["material"] = change.Material,
        ["tonnes"] = change.Tonnes,
        ["zone"] = change.Ban?.Zone,
        ["power"] = change.Ban?.Power is { } power ? Lower(power) : null,
        ["hours"] = change.Ban is { } ban ? RuleText.Hours(ban.Hours) : null,
        ["date"] = change.Ban?.FromDate,
        ["factor"] = change.Factor,
    };

    private static Cells Row(TruckProgress entry, CheckedDay day) => new()
    {
        ["planned_at"] = day.Local(entry.PlannedAt),
        ["kind"] = DisruptionReader.ProgressKind,
        ["truck"] = entry.Truck,
        ["site"] = entry.TurnedAwayFrom,
        ["until"] = entry.ReadyAt is { } ready ? day.Local(ready) : null,
        ["material"] = entry.Holds,
        ["last_leg"] = entry.LastLeg,
        ["late"] = entry.IsLate ? "yes" : null,
    };

    private static string Lower(Enum value) => $"{value}".ToLowerInvariant();
}
