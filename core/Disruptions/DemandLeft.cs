using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Disruptions;

/// <summary>Works out a replanned day's demand. A new total below what has already been moved is taken to mean "move no more".</summary>
/// <param name="before">The day of the earlier orders.</param>
/// <param name="table">The day with its demand table as it stands.</param>
internal sealed class DemandLeft(Scenario before, Scenario table, Replan replan)
{
    private readonly Dictionary<string, DateTimeOffset> breakdowns = replan.Breakdowns();
    private readonly Dictionary<string, TruckProgress> progress = replan.CurrentProgress();

    public Scenario Apply()
    {
        var moved = TonnesMoved();
        var day = DisruptedDay.With(table, replan with
        {
            Disruptions =
            [
                .. from change in replan.Disruptions
                   let reported = change.TonnesReported ?? change.Tonnes
                   let least = moved.GetValueOrDefault((change.Subject, change.Material))
                   select reported is not { } tonnes ? change
                       : change with { Tonnes = Math.Max(tonnes, least), TonnesReported = tonnes < least ? tonnes : null },
            ],
        });

        // Full loads may pass a row by a little, so one that has not changed is left as it is.
        var unchanged = before.Demand.ToHashSet();
        var rows = day.Demand.UnionBy(before.Demand.Select(row => row with { Tonnes = 0 }), row => (row.Site, row.Material));
        return day with
        {
            Demand =
            [
                .. rows.Select(row => unchanged.Contains(row) ? row
                    : row with { Tonnes = Math.Max(row.Tonnes, moved.GetValueOrDefault((row.Site, row.Material))) }),
            ],
        };
    }

    /// <summary>By site and material, the tonnes that can no longer change: loads that have left, or are on board at a production site.</summary>
    private Dictionary<(string Site, string? Material), double> TonnesMoved()
    {
        var producers = table.Sites.Where(site => site.Kind == SiteKind.Production).Select(site => site.Id).ToHashSet();
        var ends =
            from tour in replan.Earlier.Orders.OrderBy(order => order.Leg).GroupBy(order => order.Truck)
            from step in tour.Zip(tour.Skip(1), (arrival, load) => (Arrival: arrival, Load: load))
            where step.Load.Tonnes > 0
            from site in HasBegun(step.Load) ? IsTurnedAway(step.Load) ? [step.Load.From] : [step.Load.From, step.Load.To]
                : producers.Contains(step.Load.From) && HasLoadedAfter(step.Arrival) ? [step.Load.From]
                : Array.Empty<string>()
            group step.Load.Tonnes by (site, step.Load.Material);
        return ends.ToDictionary(end => end.Key, end => Math.Round(end.Sum(), 6));
    }

    private bool HasBegun(Order order) => progress.TryGetValue(order.Truck, out var known)
        ? order.Leg <= known.LastLeg
        : order.Depart < replan.At && order.Depart < breakdowns.GetValueOrDefault(order.Truck, replan.At);

    private bool IsTurnedAway(Order order) =>
        progress.GetValueOrDefault(order.Truck) is { TurnedAwayFrom: not null } known && known.LastLeg == order.Leg;

    private bool HasLoadedAfter(Order order) => HasBegun(order) && order.Arrive < replan.At && !breakdowns.ContainsKey(order.Truck)
        && progress.GetValueOrDefault(order.Truck)?.ReadyAt is null;
}
