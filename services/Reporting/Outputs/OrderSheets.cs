using CwPipeline.Core.Replanning;
using CwPipeline.Domain;
using CwPipeline.Reporting.Localization;
using CwPipeline.Reporting.Views;

namespace CwPipeline.Reporting.Outputs;

/// <summary>One sheet for each driver.</summary>
internal static class OrderSheets
{
    /// <param name="trucks">By default, all of them.</param>
    public static NamedFile Write(DispatchSchedule rota, Localizer say, IReadOnlyList<TruckDay>? trucks = null)
    {
        var (day, replan) = (rota.Day, rota.Day.Scenario.Replan);
        var page = new HtmlPage(say.Translate("Orders for {0}", $"{day.Scenario.Date:O}"), say.Language);
        page.Sheets(trucks ?? rota.Trucks, truck => truck.Truck, truck =>
        {
            var loads = truck.Legs.Where(leg => leg.Tonnes > 0).ToList();
            var tonnes = Math.Round(loads.Sum(leg => leg.Tonnes), 3);
            page.Paragraph(say.Translate("{0} · fleet {1} · loads: {2} · {3} t", $"{day.Scenario.Date:O}", truck.Fleet, loads.Count, tonnes));
            if (replan is not null)
            {
                Action<string> write = truck.Change is null ? page.Paragraph : page.Notice;
                write(truck switch
                {
                    { BrokeDownAt: { } since } => say.Translate("Broke down at {0}. There are no further orders.", day.Clock(since)),
                    { Change: ChangeKind.Withdrawn } => say.Translate("Replanned at {0}. Stay at the depot.", day.Clock(replan.At)),
                    { Change: null } => say.Translate("Replanned at {0}. These orders have not changed.", day.Clock(replan.At)),
                    _ => say.Translate("Replanned at {0}. The marked legs are new.", day.Clock(replan.At)),
                });
            }

            if (truck.Legs is [var first, ..])
            {
                page.Paragraph(say.Translate("Start from {0}.", rota.Label(first.From)));
                page.Table(
                    ["#", say.Translate("Leave"), say.Translate("Drive to"), say.Translate("Arrive"), say.Translate("Task")],
                    truck.Legs.Select(object?[] (leg) => [leg.Leg, leg.Depart, rota.Label(leg.To), leg.Arrive, leg.Task(say)]),
                    at => StyleOf(truck.Legs[at], replan?.At));
            }
        });
        return page.ToFile("order-sheets.html");
    }

    public static string? StyleOf(TruckLeg leg, DateTimeOffset? replannedAt) => leg.IsNew ? "new" : leg.Arrive < replannedAt ? "past" : null;
}
