using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Nights.Alerts;
using CwPipeline.Platform.Alerts;

namespace CwPipeline.Nights.Bans;

/// <summary>
/// Added bans, matched with the zones and fleets of one day. A setup that was stored since may have dropped what a ban names. Trucks
/// still need orders then, so the day goes on without that ban, and says so in its notes and in an alert.
/// </summary>
internal sealed class MatchedBans
{
    private readonly Scenario day;
    private readonly List<Ban> bans = [];
    private readonly List<string> notes = [];
    private readonly List<string> unmatched = [];

    public MatchedBans(IEnumerable<AddedBan> added, Scenario day)
    {
        this.day = day;
        foreach (var each in added)
        {
            var name = $"Ban {each.Number}, on {DeclaredBans.Describe(each.Ban)},";
            try
            {
                bans.Add(DeclaredBans.Match(each.Ban, day) with { Date = day.Date });
                notes.Add($"{name} was added for this date{(each.By is null ? "" : $" by {each.By}")}.");
            }
            catch (BadInputException error)
            {
                unmatched.Add($"{name} has no effect: {error.Problems[0].Cause}.");
            }
        }
    }

    public IReadOnlyList<Ban> Bans => bans;

    /// <summary>The day with the bans holding for its whole shift.</summary>
    public Scenario Apply() => Noted(day with { Bans = [.. day.Bans, .. bans] });

    public Scenario Noted(Scenario scenario) => scenario with { Notes = [.. scenario.Notes, .. notes, .. unmatched] };

    /// <summary>Raises no alert if every ban was matched.</summary>
    public Task AlertIfUnmatched(AlertRepository alerts, Guid run) => unmatched.Count == 0
        ? Task.CompletedTask
        : alerts.Raise(Alert.ForRun(AlertKinds.BanNotApplied, day.Date, run, string.Join('\n', unmatched)));
}
