using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Networks.Rules;

/// <summary>Bans by fleet, power, zone, hour and day. A leg loses each departure at which it would be driven during a ban.</summary>
internal sealed class BanRule : ILegRule
{
    private readonly Scenario scenario;
    private readonly List<TimedBan> bans;

    public BanRule(Scenario scenario, ShiftClock clock)
    {
        this.scenario = scenario;

        // A ban that was declared during the shift does not reach back to legs that had left.
        var declared = from change in scenario.Replan?.Disruptions ?? []
                       where change.Ban is not null
                       let intervals = (change.PlannedAt - scenario.ShiftStart()).TotalMinutes / scenario.Settings.IntervalMinutes
                       select (Ban: change.Ban!, FirstDeparture: (int)Math.Ceiling(intervals));
        DateTime[] localTimes = [.. BanCalendar.LocalTimes(scenario.Settings, scenario.Date, ShiftClock.Minutes)];
        bans =
        [
            .. from each in scenario.Bans.Select(ban => (Ban: ban, FirstDeparture: 0)).Concat(declared)
               where BanCalendar.MayReach(each.Ban, scenario.Date)
               select new TimedBan(each.Ban, each.FirstDeparture, BannedMinutesBefore(each.Ban, clock, localTimes)),
        ];
    }

    public IEnumerable<Leg> Apply(Leg leg) => Matching(leg) is [_, ..] matching
        ? leg.SplitBy<bool>(departure => Forbids(matching, leg, departure) ? null : true).Select(each => each.Piece)
        : [leg];

    /// <summary>Whether the leg may not leave then. The departure may lie outside its window.</summary>
    public bool Forbids(Leg leg, int departure) => Forbids(Matching(leg), leg, departure);

    private static int[] BannedMinutesBefore(Ban ban, ShiftClock clock, DateTime[] localTimes)
    {
        var counts = new int[ShiftClock.Minutes + 1];
        for (var minute = 0; minute < ShiftClock.Minutes; minute++)
        {
            var isBanned = BanCalendar.Windows(ban).Any(window =>
                clock.IsWithin(window, minute) && BanCalendar.Covers(ban, BanCalendar.OpeningDay(window, localTimes[minute])));
            counts[minute + 1] = counts[minute] + (isBanned ? 1 : 0);
        }

        return counts;
    }

    private List<TimedBan> Matching(Leg leg)
    {
        var fleet = scenario.Fleets[leg.Fleet];
        return bans.FindAll(timed => timed.Ban is var ban && (ban.Fleet ?? fleet.Id) == fleet.Id && (ban.Power ?? fleet.Power) == fleet.Power
            && (ban.Zone is null || scenario.Sites[leg.From].Zones.Contains(ban.Zone) || scenario.Sites[leg.To].Zones.Contains(ban.Zone)));
    }

    private bool Forbids(List<TimedBan> matching, Leg leg, int departure)
    {
        var step = scenario.Settings.IntervalMinutes;
        foreach (var ban in matching)
        {
            if (departure >= ban.FirstDeparture && ban.MinutesBefore((departure + leg.Intervals) * step) > ban.MinutesBefore(departure * step))
            {
                return true;
            }
        }

        return false;
    }

    /// <param name="Counts">By minute of the shift, the banned minutes that come before it.</param>
    private sealed record TimedBan(Ban Ban, int FirstDeparture, int[] Counts)
    {
        public int MinutesBefore(int minute) => minute / ShiftClock.Minutes * Counts[^1] + Counts[minute % ShiftClock.Minutes];
    }
}
