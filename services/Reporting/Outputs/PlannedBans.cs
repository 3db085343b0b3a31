using CwPipeline.Core.Csv;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Networks.Rules;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Reporting.Outputs;

/// <summary>Writes a day's bans as a bans table, which reads back to the same bans.</summary>
internal static class PlannedBans
{
    /// <summary>Null if there are none. It includes those of the days around the shift, since one may keep a late truck from getting home.</summary>
    public static NamedFile? Write(Scenario day)
    {
        var bans = day.Bans.Where(ban => BanCalendar.MayReach(ban, day.Date))
            .Select(ban => BanCalendar.WithoutServiceDate(ban, day.Settings)).ToList();
        var hasPeriods = bans.Exists(ban => ban.FromDate != ban.UntilDate || ban.Days.Count > 0);
        return bans.Count == 0
            ? null
            : CsvFile.Of("planned-bans.csv", $"hours,zone,fleet,power,date{(hasPeriods ? ",from_date,until_date,days" : "")}", bans, Row);

        object?[] Row(Ban ban)
        {
            var isOneDay = ban.FromDate == ban.UntilDate;
            object?[] period = [isOneDay ? null : ban.FromDate, isOneDay ? null : ban.UntilDate, WeekdaysText.Format(ban.Days)];

            // A ban on everything would otherwise be a blank line.
            var isTotal = ban is { Hours: [], Zone: null or "", Fleet: null or "", Power: null };
            return
            [
                isTotal ? "all" : RuleText.Hours(ban.Hours), ban.Zone, ban.Fleet, ban.Power is { } power ? Choices.Name(power) : null,
                isOneDay ? ban.FromDate : null, .. hasPeriods ? period : [],
            ];
        }
    }
}
