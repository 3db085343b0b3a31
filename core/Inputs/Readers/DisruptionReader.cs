using CwPipeline.Core.Csv;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Core.Replanning;
using CwPipeline.Domain;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Inputs.Readers;

/// <summary>Reads back the <c>disruptions.csv</c> of a replan.</summary>
internal static class DisruptionReader
{
    /// <summary>The kind of a row that holds a <see cref="TruckProgress"/>.</summary>
    public const string ProgressKind = "progress";

    private static readonly Column[] AllColumns = [.. Columns.Disruptions, new("last_leg", IsOptional: true)];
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
        foreach (var row in Table.Read(file, AllColumns, day.Settings, problems)?.Rows() ?? [])
        {
            if (ProgressKind.Equals(row.OptionalText("kind"), StringComparison.OrdinalIgnoreCase))
            {
                progress.Add(ReadProgress(row, zone));
                continue;
            }

            var common = new Disruption(
                row.Choice("kind", Kinds) ?? default, "", row.Time("planned_at", zone) ?? default, row.Time("from", zone) ?? default);
            disruptions.Add(row.IsRejected ? common : common.Kind switch
            {
                DisruptionKind.Breakdown =>
                    common with { Subject = SpreadsheetText.Unescape(row.Text("truck")), Fleet = Name("fleet", fleets, "fleets") },
                DisruptionKind.Closure => common with
                {
                    Subject = Name("site", sites, "sites"),
                    Until = row.OptionalText("until") is null ? null : row.Time("until", zone),
                },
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

        if (disruptions.Count + progress.Count == 0 && problems.ErrorCount == 0)
        {
            problems.Add(ProblemCode.NothingToPlan, file.Name, "the table has no disruption");
        }

        problems.ThrowIfAny();
        var at = disruptions.Select(change => change.PlannedAt).Concat(progress.Select(entry => entry.PlannedAt)).Max();
        return DisruptedDay.With(day, new Replan(earlier, at, disruptions) { Progress = progress });
    }

    private static TruckProgress ReadProgress(Row row, TimeZoneInfo zone) =>
        new(SpreadsheetText.Unescape(row.Text("truck")), row.Time("planned_at", zone) ?? default, row.IntegerOrMin("last_leg", -1, 1_000_000))
        {
            ReadyAt = row.OptionalText("until") is null ? null : row.Time("until", zone),
        };

    private static Ban? ReadBan(Row row, BanReader bans) =>
        bans.Parse(row.OptionalText("hours"), row.OptionalText("zone"), row.OptionalText("fleet"), row.OptionalText("power"), row.Place);
}
