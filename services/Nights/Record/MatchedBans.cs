using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Nights.Alerts;
using CwPipeline.Platform.Alerts;

namespace CwPipeline.Nights.Record;

/// <summary>
/// Added bans, matched with the zones and fleets of one day. A setup that was stored since may have dropped what a ban names. Trucks
/// still need orders then, so the day goes on without that ban, and says so in its notes and in an alert.
/// </summary>
internal sealed class MatchedBans
{
    private readonly Scenario day;
    private readonly List<Ban> bans = [];
    private readonly List<DateTimeOffset> times = [];
    private readonly List<string> notes = [];
    private readonly List<string> unmatched = [];

    public MatchedBans(IEnumerable<Fact> added, Scenario day)
    {
        this.day = day;
        foreach (var each in added)
        {
            var name = $"Ban {each.Number}, on {DeclaredBans.Describe(each.Ban!)},";
            try
            {
                bans.Add(DeclaredBans.Match(each.Ban!, day));
                times.Add(each.AddedAt);
                notes.Add($"{name} was added for this date{(each.By is null ? "" : $" by {each.By}")}.");
            }
            catch (BadInputException error)
            {
                unmatched.Add($"{name} has no effect: {error.Problems[0].Cause}.");
            }
        }
    }

    public static Disruption Declared(Ban ban, DateTimeOffset at) => new(DisruptionKind.Ban, ban.Zone ?? "", at, at) { Ban = ban };

    /// <summary>The bans for a replan, each holding from the minute in which it was added.</summary>
    public IEnumerable<Disruption> AsDisruptions() => bans.Zip(times, (ban, time) =>
        Declared(ban, day.ShiftStart().AddMinutes(Math.Max(0, Math.Floor((time - day.ShiftStart()).TotalMinutes)))));

    /// <summary>The day with the bans holding for its whole shift.</summary>
    public Scenario Apply() => Noted(day with { Bans = [.. day.Bans, .. bans] });

    public Scenario Noted(Scenario scenario) => scenario with { Notes = [.. scenario.Notes, .. notes, .. unmatched] };

    /// <summary>Raises no alert if every ban was matched.</summary>
    public Task AlertIfUnmatched(AlertRepository alerts, Guid run) => unmatched.Count == 0
        ? Task.CompletedTask
        : alerts.Raise(Alert.ForRun(AlertKinds.BanNotApplied, day.Date, run, string.Join('\n', unmatched)));
}
