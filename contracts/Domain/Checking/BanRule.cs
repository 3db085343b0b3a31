using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Domain.Checking;

/// <summary>The day's bans, those declared in a replan included. No leg overlaps a ban that matches its truck and either of its ends.</summary>
internal sealed class BanRule(ScenarioFacts facts)
{
    private readonly Dictionary<(string Fleet, string Site), BannedHours[]> matching = [];

    private readonly BannedHours[] all =
    [
        .. facts.Scenario.Bans.Select(ban => (Ban: ban, Since: double.NegativeInfinity))
            .Concat(
                from change in facts.Scenario.Replan?.Disruptions ?? []
                where change is { Kind: DisruptionKind.Ban, Ban: not null }
                select (Ban: change.Ban!, Since: facts.MinuteAt(change.PlannedAt)))
            .Where(entry => (entry.Ban.Date ?? facts.Scenario.Date) == facts.Scenario.Date)
            .Select(entry => new BannedHours(entry.Ban, entry.Since, facts)),
    ];

    public static IEnumerable<string> Violations(ResolvedDay day) =>
        from drive in day.ToLeave
        let ban = day.Facts.Bans.Against(
            drive.Fleet, drive.From, drive.To, day.Facts.MinuteAt(drive.Order.Depart), day.Facts.MinuteAt(drive.Order.Arrive))
        where ban is not null
        select $"{drive} drives from {drive.From.Id} to {drive.To.Id} between {day.Facts.Local(drive.Order.Depart):HH:mm} and " +
            $"{day.Facts.Local(drive.Order.Arrive):HH:mm}, during a ban{(string.IsNullOrEmpty(ban.Zone) ? "" : $" in {ban.Zone}")}";

    /// <summary>A ban that forbids the leg, if there is one. Times are minutes from the start of the shift.</summary>
    public Ban? Against(Fleet fleet, Site from, Site to, double depart, double arrive) =>
        all.Length == 0 ? null : At(fleet, from).Concat(At(fleet, to)).FirstOrDefault(hours => arrive > hours.LatestArrival(depart))?.Ban;

    /// <summary>The bans on the fleet's legs that start or end at the site.</summary>
    public BannedHours[] At(Fleet fleet, Site site) => all.Length == 0 ? all
        : matching.TryGetValue((fleet.Id, site.Id), out var known) ? known
        : matching[(fleet.Id, site.Id)] = Array.FindAll(all, hours => Matches(hours.Ban, fleet, site));

    private static bool Matches(Ban ban, Fleet fleet, Site site) =>
        (string.IsNullOrEmpty(ban.Fleet) || ban.Fleet == fleet.Id)
        && (ban.Power ?? fleet.Power) == fleet.Power
        && (string.IsNullOrEmpty(ban.Zone) || site.Zones.Contains(ban.Zone));
}
