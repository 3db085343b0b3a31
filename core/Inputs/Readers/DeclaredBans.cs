using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Inputs.Readers;

/// <summary>Converts between a ban and the plain texts in which a person declares one, in a replan or for a date.</summary>
internal static class DeclaredBans
{
    private const string ErrorLocation = "ban";

    /// <param name="problems">Gets the warnings. Errors are thrown.</param>
    public static Ban Read(DeclaredBan declared, Scenario city, ProblemList problems)
    {
        // A form that is sent blank must not stop every truck.
        if (new[] { declared.Hours, declared.Zone, declared.Fleet, declared.Power }.All(string.IsNullOrWhiteSpace))
        {
            problems.Add(
                ProblemCode.EmptyCell, ErrorLocation, "a ban needs hours, a zone, a fleet or a power; to stop every truck, give the hours as all");
        }

        return Parse(declared, city, problems);
    }

    /// <summary>Checks a ban against another scenario than the one that it was read for, and gives it that one's spellings.</summary>
    public static Ban Match(Ban ban, Scenario city) => Parse(ToText(ban), city, new ProblemList(), days: ban with { Date = null });

    public static DeclaredBan ToText(Ban ban) =>
        new(ban.Hours.Count == 0 ? null : HoursText.Format(ban.Hours), ban.Zone, ban.Fleet, ban.Power?.ToString().ToLowerInvariant());

    /// <summary>The order of the hours, and the service date, do not count.</summary>
    public static bool AreSame(Ban one, Ban other) =>
        (one.Zone, one.Fleet, one.Power, one.FromDate, one.UntilDate) == (other.Zone, other.Fleet, other.Power, other.FromDate, other.UntilDate)
        && one.Hours.ToHashSet().SetEquals(other.Hours) && one.Days.ToHashSet().SetEquals(other.Days);

    /// <summary>As in "diesel trucks in zone centre during 12:00-15:00".</summary>
    public static string Describe(Ban ban)
    {
        var (hours, zone, fleet, power) = ToText(ban);
        return $"{power ?? "all"} trucks{Part("of fleet", fleet)}{Part("in zone", zone)}{Part("during", hours)}";

        static string Part(string lead, string? value) => value is null ? "" : $" {lead} {value}";
    }

    private static Ban Parse(DeclaredBan declared, Scenario city, ProblemList problems, Ban? days = null)
    {
        var ban = new BanReader(city, problems).Parse(declared.Hours, declared.Zone, declared.Fleet, declared.Power, ErrorLocation, days);
        problems.ThrowIfAny();
        return ban!;
    }
}
