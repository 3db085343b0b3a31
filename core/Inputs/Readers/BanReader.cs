using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Inputs.Readers;

/// <summary>Reads bans against a scenario's sites and fleets, from the bans table or from plain texts.</summary>
internal sealed class BanReader(Scenario city, ProblemList problems)
{
    private static readonly string[] AllWords = ["all", "any", "*", "全部", "所有", "不限"];

    private readonly NameIndex zones = new(city.Sites.SelectMany(site => site.Zones));
    private readonly NameIndex fleets = new(city.Fleets.Select(fleet => fleet.Id));
    private readonly RuleChecks checks = new(city, problems);

    /// <summary>One ban, from texts as the table's cells hold them. A text that is null or empty means all.</summary>
    /// <param name="place">Where the texts came from, for messages.</param>
    /// <param name="days">A ban whose calendar days it takes. Without one, it holds every day.</param>
    /// <returns>Null if it has errors, which are added to the problems, as are its warnings.</returns>
    public Ban? Parse(string? hours, string? zone, string? fleet, string? power, string place, Ban? days = null)
    {
        var errors = problems.ErrorCount;
        var ban = (days ?? new Ban()) with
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

    /// <param name="isStored">
    /// Whether a stored setup holds the file. Release 0.2.0 passed over other columns, and its setups must go on giving orders, so a table
    /// that is valid only without them is read so, with their warnings.
    /// </param>
    public List<Ban> Read(NamedFile file, bool isStored) =>
        ReadTable(file, isEarlier: isStored && !IsValid(file, isEarlier: false) && IsValid(file, isEarlier: true));

    private static Ban DateOf(Row row) =>
        row.OptionalText("date") is not null && row.Date("date") is { } date ? new Ban { FromDate = date, UntilDate = date } : new Ban();

    /// <summary>The text, in the scenario's spelling if it is a known name. Null if it means all.</summary>
    private static string? Given(string? text, NameIndex? names = null) =>
        InputText.Trim(text ?? "") is not { Length: > 0 } name ? null
        : names?.Find(name) ?? (InputText.IsNoValue(name) || AllWords.Contains(name.ToLowerInvariant()) ? null : name);

    private bool IsValid(NamedFile file, bool isEarlier)
    {
        var found = new ProblemList();
        new BanReader(city, found).ReadTable(file, isEarlier);
        return found.ErrorCount == 0;
    }

    private List<Ban> ReadTable(NamedFile file, bool isEarlier)
    {
        if (Table.Read(file, isEarlier ? Columns.EarlierBans : Columns.Bans, city.Settings, problems) is not { } table)
        {
            return [];
        }

        // Every column is optional, so a table with other headers would otherwise ban everything.
        var columns = table.Header.Columns.Select(column => column.Name).ToList();
        if (table.Header.Fields.Count == 0)
        {
            problems.Add(ProblemCode.MissingColumn, table.Sheet.PlaceOf(table.Sheet.Header), $"the header needs one of {string.Join(", ", columns)}");
            return [];
        }

        // A last row that holds only "Sat Sun" is a ban, though it looks like a footnote.
        var days = table.Sheet.Body.TakeLast(InputLimits.Bans).Select(line => line.NonEmptyCells.FirstOrDefault("")).Where(BanDays.IsDayText);
        var rows = table.Rows(new NameIndex(zones.All.Concat(fleets.All).Concat(isEarlier ? [] : days))).Take(InputLimits.Bans + 1).ToList();
        rows.ElementAtOrDefault(InputLimits.Bans)?.Reject(ProblemCode.OverLimit, $"the scenario is over the limit of {InputLimits.Bans:N0} bans");
        if (!isEarlier)
        {
            UnappliedBanColumns.Refuse(table, rows);
        }

        return [.. rows.Take(InputLimits.Bans).Select(Read).OfType<Ban>()];

        Ban? Read(Row row)
        {
            if (columns.TrueForAll(column => row.OptionalText(column) is null))
            {
                row.Reject(ProblemCode.EmptyCell, $"{string.Join(", ", columns)} are all empty, which would ban every truck for ever");
            }

            return Parse(
                row.OptionalText("hours"), row.OptionalText("zone"), row.OptionalText("fleet"), row.OptionalText("power"), row.Place,
                isEarlier ? DateOf(row) : BanDays.Read(row));
        }
    }
}
