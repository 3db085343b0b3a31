using CwPipeline.Core.Csv;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Inputs.Readers;

/// <summary>Parses a <c>dispatch.csv</c> into a plan. It checks only the format, and leaves the rules to the plan checker.</summary>
internal static class DispatchReader
{
    public static Plan Read(NamedFile file, Scenario scenario, ProblemList problems)
    {
        var zone = TimeZoneInfo.FindSystemTimeZoneById(scenario.Settings.TimeZone);
        var (sites, fleets) = (new NameIndex(scenario.Sites.Select(site => site.Id)), new NameIndex(scenario.Fleets.Select(fleet => fleet.Id)));
        var (materials, plates) = (new NameIndex(scenario.Materials()), new NameIndex(scenario.Trucks.Select(truck => truck.Plate)));
        var rows = Table.Read(file, Columns.Dispatch, scenario.Settings, problems)?.Rows(sites) ?? [];
        var orders = rows.Select(row => new Order(
            Name(row.Text("truck"), plates),
            Name(row.Text("fleet"), fleets),
            row.IntegerOrMin("leg", 0, 1_000_000),
            Name(row.Text("from"), sites),
            Name(row.Text("to"), sites),
            row.Time("depart", zone) ?? default,
            row.Time("arrive", zone) ?? default,
            row.OptionalText("material") is { } material ? Name(material, materials) : null,
            row.OptionalNumber("tonnes", 0, InputLimits.Tonnes) ?? 0)).ToList();
        problems.ThrowIfAny();
        return new Plan(orders);
    }

    private static string Name(string text, NameIndex known) => known.Find(text) ?? SpreadsheetText.Unescape(text);
}
