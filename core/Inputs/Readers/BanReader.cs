using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Inputs.Readers;

/// <summary>Reads bans against a scenario's sites and fleets, from the bans table or from plain texts.</summary>
internal sealed class BanReader(Scenario city, ProblemList problems)
{
    private static readonly string[] AllWords = ["all", "any", "*", "全部", "所有", "不限"];

    private readonly NameIndex zones = new(city.Sites.SelectMany(site => site.Zones));
    private readonly NameIndex fleets = new(city.Fleets.Select(fleet => fleet.Id));
    private readonly RuleChecks checks = new(city, problems);

    /// <summary>One ban without a date, from texts as the table's cells hold them. A text that is null or empty means all.</summary>
    /// <param name="place">Where the texts came from, for messages.</param>
    /// <returns>Null if it has errors, which are added to the problems, as are its warnings.</returns>
    public Ban? Parse(string? hours, string? zone, string? fleet, string? power, string place)
    {
        var errors = problems.ErrorCount;
        var ban = new Ban
        {
            Hours = HoursText.Parse(Given(hours), cause => problems.Add(ProblemCode.BadTime, place, $"hours {cause}")),
            Zone = Given(zone, zones),
            Fleet = Given(fleet, fleets),
            Power = Given(power) is { } text ? Choices.Find(text, FleetReader.Powers) : null,
        };
        if (ban.Power is null && Given(power) is { } unknown)
        {
            problems.Add(ProblemCode.BadChoice, place, Choices.Refusal("power", unknown, FleetReader.Powers));
        }

        checks.Check(ban, place);
        return problems.ErrorCount == errors ? ban : null;
    }

    public List<Ban> Read(Table table)
    {
        // Every column is optional, so a table with other headers would otherwise ban everything.
        var columns = Columns.Bans.Select(column => column.Name).ToList();
        if (table.Header.Fields.Count == 0)
        {
            problems.Add(ProblemCode.MissingColumn, table.Sheet.PlaceOf(table.Sheet.Header), $"the header needs one of {string.Join(", ", columns)}");
            return [];
        }

        List<Ban> bans = [];
        foreach (var (index, row) in table.Rows(new NameIndex(zones.All.Concat(fleets.All))).Index())
        {
            if (index == InputLimits.Bans)
            {
                row.Reject(ProblemCode.OverLimit, $"the scenario is over the limit of {InputLimits.Bans:N0} bans");
                break;
            }

            if (columns.TrueForAll(column => row.OptionalText(column) is null))
            {
                row.Reject(ProblemCode.EmptyCell, $"{string.Join(", ", columns)} are all empty, which would ban every truck for ever");
            }

            var date = row.OptionalText("date") is null ? null : row.Date("date");
            var ban = Parse(row.OptionalText("hours"), row.OptionalText("zone"), row.OptionalText("fleet"), row.OptionalText("power"), row.Place);
            if (ban is not null)
            {
                bans.Add(ban with { Date = date });
            }
        }

        return bans;
    }

    /// <summary>The text, in the scenario's spelling if it is a known name. Null if it means all.</summary>
    private static string? Given(string? text, NameIndex? names = null) =>
        InputText.Trim(text ?? "") is not { Length: > 0 } name ? null
        : names?.Find(name) ?? (InputText.IsNoValue(name) || AllWords.Contains(name.ToLowerInvariant()) ? null : name);
}
