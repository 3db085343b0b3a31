using CwPipeline.Core.Verification;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Reporting.Views;
using static CwPipeline.Reporting.Synopsis;

namespace CwPipeline.Reporting;

/// <summary>What a replan took in and what it changed, in a few sentences.</summary>
internal static class ReplanSynopsis
{
    public static IEnumerable<string> Sentences(CheckedDay day)
    {
        if (day.Scenario.Replan is not { } replan)
        {
            yield break;
        }

        var (changes, progress, broken) = (day.Changes, replan.CurrentProgress(), replan.Breakdowns());
        var causes = replan.Disruptions.Where(change => change.PlannedAt == replan.At).Select(change => Describe(change, day.Clock))
            .Concat(progress.Values.Where(entry => !broken.ContainsKey(entry.Truck)).Select(entry => Describe(entry, day))).ToList();
        yield return causes.Count > 0 ? $"Replanned from {day.Clock(replan.At)}: {JoinTruncated(causes, "; ")}."
            : replan.Earlier.Orders.Count > 0 ? $"Replanned from {day.Clock(replan.At)}."
            : $"Planned from {day.Clock(replan.At)}.";
        yield return changes.Count == 0 ? "No truck's orders change."
            : $"The orders of {changes.Count} {(changes.Count == 1 ? "truck" : "trucks")} change: " +
              $"{JoinTruncated(changes.Select(change => change.Truck), ", ")}.";

        var calls = CallList.Of(new DispatchSchedule(day));
        if (calls.Where(call => call.DivertedTo is not null).Select(call => $"{call.Truck} → {call.DivertedTo}").ToList() is [_, ..] diverted)
        {
            yield return $"Call these first, since their loads must go elsewhere: {JoinTruncated(diverted, ", ")}.";
        }

        if (calls.Where(call => call is { IsTurnedAway: true, DivertedTo: null }).Select(call => call.Truck).ToList() is [_, ..] laden)
        {
            yield return $"No site can take the loads of these trucks, so they stay on board and count as unserved: {JoinTruncated(laden, ", ")}.";
        }

        if (calls.Where(call => call.StrandedAt is not null).Select(call => $"{call.Truck} at {call.StrandedAt}").ToList() is [_, ..] stranded)
        {
            yield return $"A ban, too little charge or a missing road keeps these trucks from getting home: {JoinTruncated(stranded, ", ")}.";
        }

        var undelivered = replan.Earlier.Orders.Where(order => broken.ContainsKey(order.Truck) && order.Tonnes > 0
            && progress.GetValueOrDefault(order.Truck) is { } known && order.Leg > known.LastLeg
            && (order.Depart < broken[order.Truck] || (known.Holds is not null && order.Leg == known.LastLeg + 1))).ToList();
        if (undelivered.Count > 0)
        {
            yield return "These loads of broken trucks do not count as delivered: " +
                $"{JoinTruncated(undelivered.Select(order => $"{order.Truck} ({order.From}, {order.Tonnes:#,0.###} t)"), ", ")}.";
        }
    }

    /// <param name="clock">Gives the local time of day.</param>
    public static string Describe(Disruption change, Func<DateTimeOffset, string> clock) => change.Kind switch
    {
        DisruptionKind.Breakdown => $"{change.Subject} broke down at {clock(change.From)}",
        DisruptionKind.Closure => $"{change.Subject} closes at {clock(change.From)}{(change.Until is { } end ? $" until {clock(end)}" : "")}",
        DisruptionKind.Ban => RuleText.Of(change.Ban!),
        DisruptionKind.Slowdown when change.Until is { } end =>
            $"driving takes {change.Factor} times as long from {clock(change.From)} to {clock(end)}",
        DisruptionKind.Slowdown => $"driving takes {change.Factor} times as long from {clock(change.From)} on",
        DisruptionKind.Pin => $"the orders of {change.Subject} are pinned",
        DisruptionKind.Edit => $"the orders of {change.Subject} are edited by hand",
        _ => $"{change.Subject} now has {change.Tonnes:#,0.###} t of {change.Material}" +
            (change.TonnesReported is { } reported ? $", not {reported:#,0.###} t, since that much had been moved" : ""),
    };

    private static string Describe(TruckProgress entry, CheckedDay day) => entry switch
    {
        { TurnedAwayFrom: { } site } => $"{entry.Truck} is turned away at {site}",
        { ReadyAt: { } ready } => $"{entry.Truck} is late, and finishes leg {entry.LastLeg} at {day.Clock(ready)}",
        _ => $"{entry.Truck} has got as far as leg {entry.LastLeg}",
    };
}
