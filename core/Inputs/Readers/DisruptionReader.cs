using CwPipeline.Core.Csv;
using CwPipeline.Core.Disruptions;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Inputs.Readers;

/// <summary>Reads back the <c>disruptions.csv</c> of a replan.</summary>
internal static class DisruptionReader
{
    /// <summary>The kind of a row that holds a <see cref="TruckProgress"/>.</summary>
    public const string ProgressKind = "progress";

    /// <summary>The kind of a row that only gives the time of the last replan, where no other row has it.</summary>
    public const string ReplanKind = "replan";

    private static readonly Column[] AllColumns =
        [.. Columns.Disruptions, .. ((string[])["date", "factor", "last_leg", "late"]).Select(name => new Column(name, IsOptional: true))];

    private static readonly Dictionary<DisruptionKind, string> Kinds = Enum.GetValues<DisruptionKind>().ToDictionary(kind => kind, _ => "");

    /// <param name="earlier">The orders that the last replan started from.</param>
    public static Scenario Read(NamedFile file, Plan earlier, Scenario day, ProblemList problems)
    {
        var zone = TimeZoneInfo.FindSystemTimeZoneById(day.Settings.TimeZone);
        var (sites, fleets) = (new NameIndex(day.Sites.Select(site => site.Id)), new NameIndex(day.Fleets.Select(fleet => fleet.Id)));
        var (demandSites, materials) =
            (day.Sites.Where(site => site.Kind is SiteKind.Production or SiteKind.Backfill), new NameIndex(day.Materials()));
        var demandSiteIds = new NameIndex(demandSites.Select(site => site.Id));
        var bans = new BanReader(day, problems);
        List<Disruption> disruptions = [];
        List<TruckProgress> progress = [];
        List<DateTimeOffset> times = [];
        foreach (var row in Table.Read(file, AllColumns, day.Settings, problems)?.Rows() ?? [])
        {
            if (ReplanKind.Equals(row.OptionalText("kind"), StringComparison.OrdinalIgnoreCase))
            {
                times.Add(row.Time("planned_at", zone) ?? default);
                continue;
            }

            if (ProgressKind.Equals(row.OptionalText("kind"), StringComparison.OrdinalIgnoreCase))
            {
                progress.Add(ReadProgress(row, zone));
                continue;
            }

            var common = new Disruption(
                row.Choice("kind", Kinds) ?? default, "", row.Time("planned_at", zone) ?? default, row.Time("from", zone) ?? default);
            disruptions.Add(row.IsRejected ? common : common.Kind switch
            {
                DisruptionKind.Breakdown or DisruptionKind.Pin or DisruptionKind.Edit =>
                    common with { Subject = SpreadsheetText.Unescape(row.Text("truck")), Fleet = Name("fleet", fleets, "fleets") },
                DisruptionKind.Closure => common with { Subject = Name("site", sites, "sites"), Until = Until(row, zone) },
                DisruptionKind.Slowdown =>
                    common with { Factor = row.NumberOrMin("factor", 1, InputLimits.SlowdownFactor), Until = Until(row, zone) },
                DisruptionKind.Ban => ReadBan(row, bans) is { } ban ? common with { Subject = ban.Zone ?? "", Ban = ban } : common,
                _ => common with
                {
                    Subject = Name("site", demandSiteIds, "production and backfill sites"),
                    Material = Name("material", materials, "demand"),
                    Tonnes = row.NumberOrMin("tonnes", 0, InputLimits.Tonnes),
                },
            });

            string Name(string column, NameIndex known, string table) => row.ResolveName(column, row.Text(column), known, table) ?? "";
        }

        times.AddRange(disruptions.Select(change => change.PlannedAt).Concat(progress.Select(entry => entry.PlannedAt)));
        if (times.Count == 0 && problems.ErrorCount == 0)
        {
            problems.Add(ProblemCode.NothingToPlan, file.Name, "the table has no disruption");
        }

        problems.ThrowIfAny();
        return DisruptedDay.With(day, new Replan(earlier, times.Max(), disruptions) { Progress = progress, DivertsLoads = true });
    }

    private static DateTimeOffset? Until(Row row, TimeZoneInfo zone) => row.OptionalText("until") is null ? null : row.Time("until", zone);

    private static TruckProgress ReadProgress(Row row, TimeZoneInfo zone) =>
        new(SpreadsheetText.Unescape(row.Text("truck")), row.Time("planned_at", zone) ?? default, row.IntegerOrMin("last_leg", -1, 1_000_000))
        {
            ReadyAt = Until(row, zone),
            IsLate = row.OptionalText("late") is not null,
            TurnedAwayFrom = row.OptionalText("site") is { } site ? SpreadsheetText.Unescape(site) : null,
            Holds = row.OptionalText("material") is { } material ? SpreadsheetText.Unescape(material) : null,
        };

    private static Ban? ReadBan(Row row, BanReader bans) =>
        bans.Parse(row.OptionalText("hours"), row.OptionalText("zone"), row.OptionalText("fleet"), row.OptionalText("power"), row.Place)
            is { } ban && (row.OptionalText("date") is null ? null : row.Date("date")) is var date
            ? ban with { FromDate = date, UntilDate = date }
            : null;
}
