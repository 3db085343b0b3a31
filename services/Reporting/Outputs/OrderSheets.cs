using CwPipeline.Core.Replanning;
using CwPipeline.Domain;
using CwPipeline.Reporting.Localization;
using CwPipeline.Reporting.Views;

namespace CwPipeline.Reporting.Outputs;

/// <summary>Writes <c>order-sheets.html</c>: a printable sheet of orders for each driver.</summary>
internal static class OrderSheets
{
    /// <param name="trucks">By default, all of them.</param>
    public static NamedFile Write(DispatchSchedule schedule, Localizer localizer, IReadOnlyList<TruckDay>? trucks = null)
    {
        var (day, replan) = (schedule.Day, schedule.Day.Scenario.Replan);
        var page = new HtmlPage(localizer.Translate("Orders for {0}", $"{day.Scenario.Date:O}"), localizer.Language);
        page.Sheets(trucks ?? schedule.Trucks, truck => truck.Truck, truck =>
        {
            var loads = truck.Legs.Where(leg => leg.Tonnes > 0).ToList();
            var tonnes = Math.Round(loads.Sum(leg => leg.Tonnes), 3);
            page.Paragraph(localizer.Translate("{0} · fleet {1} · loads: {2} · {3} t", $"{day.Scenario.Date:O}", truck.Fleet, loads.Count, tonnes));
            if (replan is not null)
            {
                Action<string> write = truck.Change is null ? page.Paragraph : page.Notice;
                write(truck switch
                {
                    { BrokeDownAt: { } since } => localizer.Translate("Broke down at {0}. There are no further orders.", day.Clock(since)),
                    { Change: ChangeKind.Withdrawn } => localizer.Translate("Replanned at {0}. Stay at the depot.", day.Clock(replan.At)),
                    { Change: null } => localizer.Translate("Replanned at {0}. These orders have not changed.", day.Clock(replan.At)),
                    _ => localizer.Translate("Replanned at {0}. The marked legs are new.", day.Clock(replan.At)),
                });
            }

            if (truck.Legs is [var first, ..])
            {
                page.Paragraph(localizer.Translate("Start from {0}.", schedule.Label(first.From)));
                page.Table(
                    ["#", localizer.Translate("Leave"), localizer.Translate("Drive to"), localizer.Translate("Arrive"), localizer.Translate("Task")],
                    truck.Legs.Select(object?[] (leg) => [leg.Leg, leg.Depart, schedule.Label(leg.To), leg.Arrive, leg.DescribeTask(localizer)]),
                    at => RowClassOf(truck.Legs[at], replan?.At));
            }
        });
        return page.ToFile("order-sheets.html");
    }

    public static string? RowClassOf(TruckLeg leg, DateTimeOffset? replannedAt) => leg.IsNew ? "new" : leg.Arrive < replannedAt ? "past" : null;
}
