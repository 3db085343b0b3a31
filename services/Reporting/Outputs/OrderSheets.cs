using CwPipeline.Platform.Files;
using CwPipeline.Reporting.Views;

namespace CwPipeline.Reporting.Outputs;

/// <summary>One sheet for each driver.</summary>
internal static class OrderSheets
{
    /// <param name="trucks">By default, all of them.</param>
    public static NamedFile Write(Rota rota, Phrases say, IReadOnlyList<TruckDay>? trucks = null)
    {
        var (day, replan) = (rota.Day, rota.Day.Scenario.Replan);
        var page = new HtmlPage(say.Of("Orders for {0}", $"{day.Scenario.Date:O}"), say.Language);
        page.Sheets(trucks ?? rota.Trucks, truck => truck.Truck, truck =>
        {
            var loads = truck.Legs.Where(leg => leg.Tonnes > 0).ToList();
            var tonnes = Math.Round(loads.Sum(leg => leg.Tonnes), 3);
            page.Paragraph(say.Of("{0} · fleet {1} · loads: {2} · {3} t", $"{day.Scenario.Date:O}", truck.Fleet, loads.Count, tonnes));
            if (replan is not null)
            {
                Action<string> write = truck.Change is null ? page.Paragraph : page.Notice;
                write(truck switch
                {
                    { BrokeDownAt: { } since } => say.Of("Broke down at {0}. There are no further orders.", day.Clock(since)),
                    { Change: ChangeKind.Withdrawn } => say.Of("Replanned at {0}. Stay at the depot.", day.Clock(replan.At)),
                    { Change: null } => say.Of("Replanned at {0}. These orders have not changed.", day.Clock(replan.At)),
                    _ => say.Of("Replanned at {0}. The marked legs are new.", day.Clock(replan.At)),
                });
            }

            if (truck.Legs is [var first, ..])
            {
                page.Paragraph(say.Of("Start from {0}.", rota.Label(first.From)));
                page.Table(
                    ["#", say.Of("Leave"), say.Of("Drive to"), say.Of("Arrive"), say.Of("Task")],
                    truck.Legs.Select(object?[] (leg) => [leg.Leg, leg.Depart, rota.Label(leg.To), leg.Arrive, leg.Task(say)]),
                    at => StyleOf(truck.Legs[at], replan?.At));
            }
        });
        return page.ToFile("order-sheets.html");
    }

    public static string? StyleOf(TruckLeg leg, DateTimeOffset? replannedAt) => leg.IsNew ? "new" : leg.Arrive < replannedAt ? "past" : null;
}
