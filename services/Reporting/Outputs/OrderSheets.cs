using CwPipeline.Core.Replanning;
using CwPipeline.Domain;
using CwPipeline.Reporting.Localization;
using CwPipeline.Reporting.Views;

namespace CwPipeline.Reporting.Outputs;

/// <summary>Writes <c>order-sheets.html</c>: a printable sheet of orders for each driver.</summary>
internal static class OrderSheets
{
    /// <summary>The width that the other columns leave on a printed line.</summary>
    private const double EmsForSiteAndTask = 28;

    /// <param name="trucks">By default, all of them.</param>
    /// <param name="links">Each truck's link to the driver's page. A stored file has none, since whoever reads it could report as a driver.</param>
    /// <param name="revision">Null for a study.</param>
    public static NamedFile Write(
        DispatchSchedule schedule, Localizer localizer, IReadOnlyList<TruckDay>? trucks = null, IReadOnlyDictionary<string, string>? links = null,
        SheetRevision? revision = null)
    {
        var (day, replan) = (schedule.Day, schedule.Day.Scenario.Replan);
        trucks ??= schedule.Trucks;
        var date = revision is null ? $"{day.Scenario.Date:O}" : $"{day.Scenario.Date:O} · {localizer.Translate("revision {0}", revision.Number)}";
        var hasInstructions = trucks.Any(truck => truck.Legs.Any(leg => leg.Wait is not null || leg.TurnedAwayFrom is not null));
        var page = new HtmlPage(localizer.Translate("Orders for {0}", $"{day.Scenario.Date:O}"), localizer.Language)
        {
            Clock = day.Clock,
            IsDense = day.Logs.Count > 0 || day.HasDrivers || day.HasCarriers || hasInstructions,
            HasLongRows = hasInstructions || (day.Logs.Count > 0 && trucks.Any(truck => MayWrap(truck, schedule, localizer))),
            HasInstructions = hasInstructions,
        };
        page.Sheets(trucks, truck => truck.Truck, truck =>
        {
            if (revision?.ReplacedBy is { } later)
            {
                page.Notice(localizer.Translate("These orders have been replaced by revision {0}. Do not drive by this sheet.", later));
            }

            var link = links?.GetValueOrDefault(truck.Truck);
            if (link is not null)
            {
                page.Figure(new QrCode(link));
            }

            var loads = truck.Legs.Where(leg => leg.Tonnes > 0).ToList();
            var tonnes = Math.Round(loads.Sum(leg => leg.Tonnes), 3);
            page.Paragraph(localizer.Translate("{0} · fleet {1} · loads: {2} · {3} t", date, truck.Fleet, loads.Count, tonnes));
            if (DriverAndCarrier(truck, localizer) is { Length: > 0 } names)
            {
                page.Paragraph(names);
            }

            if (link is not null)
            {
                page.Paragraph(localizer.Translate("Scan the code to accept these orders and to mark each load."));
            }

            if (day.ClockChange() is var (before, after))
            {
                page.Notice(localizer.Translate("The clocks change from {0} to {1} during this shift.", before, after));
            }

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

            if (truck.Legs.Count > 0)
            {
                AddTour(page, truck, schedule, localizer);
            }

            if (truck.StrandedAt is { } site)
            {
                page.Notice(localizer.Translate("This truck cannot get home. Stay at {0}, and call the dispatcher.", schedule.Label(site)));
            }
        });
        return page.ToFile("order-sheets.html");
    }

    public static string? RowClassOf(TruckLeg leg, DateTimeOffset? replannedAt) => leg.IsNew ? "new" : leg.Arrive < replannedAt ? "past" : null;

    private static bool MayWrap(TruckDay truck, DispatchSchedule schedule, Localizer localizer)
    {
        return Widest(leg => schedule.Label(leg.To)) + Widest(leg => leg.DescribeStop(localizer)) > EmsForSiteAndTask;

        double Widest(Func<TruckLeg, string> cell) => truck.Legs.Select(cell).Select(TextWidth.Ems).DefaultIfEmpty().Max();
    }

    private static string DriverAndCarrier(TruckDay truck, Localizer localizer) => string.Join(" · ", (string[])
    [
        .. truck.Driver is null ? [] : new[] { localizer.Translate("Driver: {0}", truck.Driver) },
        .. truck.Carrier is null ? [] : new[] { localizer.Translate("Carrier: {0}", truck.Carrier) },
    ]);

    private static void AddTour(HtmlPage page, TruckDay truck, DispatchSchedule schedule, Localizer localizer)
    {
        var depot = schedule.Label(truck.Legs[0].From);
        page.Paragraph(truck.BatteryKwh is { } battery
            ? localizer.Translate("Start from {0} with a full battery of {1} kWh. The charge left is on arrival.", depot, battery)
            : localizer.Translate("Start from {0}.", depot));
        page.Table(
            truck.Legs,
            [
                new("#", leg => leg.Leg),
                new("Leave", leg => leg.Depart),
                new("Drive to", leg => schedule.Label(leg.To)),
                new("Arrive", leg => leg.Arrive),
                new("Task", leg => leg.DescribeStop(localizer)),
                new("Charge left", leg => leg.DescribeCharge(), truck.BatteryKwh is not null),
            ],
            localizer,
            leg => RowClassOf(leg, schedule.Day.Scenario.Replan?.At),
            Remarks(truck, schedule, localizer));
    }

    /// <summary>By the leg that they follow.</summary>
    private static ILookup<int, Remark> Remarks(TruckDay truck, DispatchSchedule schedule, Localizer localizer)
    {
        (int After, string? Text, string Style)[] lines =
        [
            .. truck.Breaks.Select(rest => (rest.AfterLeg ?? 0, DescribeBreak(rest), "remark")),
            .. truck.Legs.Select(leg => (leg.Leg - 1, leg.DescribeWait(truck, schedule, localizer), "wait")),
            .. truck.Legs.Select(leg => (leg.Leg - 1, leg.DescribeDiversion(schedule, localizer), "diversion")),
        ];
        return lines.Where(line => line.Text is not null).ToLookup(line => line.After, line => new Remark(line.Text!, line.Style));

        string DescribeBreak(TruckBreak rest) => localizer.Translate(
            "Break from {0} to {1} at {2}", schedule.Day.Clock(rest.From), schedule.Day.Clock(rest.Until), schedule.Label(rest.Site));
    }
}

/// <summary>Which of a night's revisions a sheet is from.</summary>
/// <param name="ReplacedBy">The revision in force, if that is another.</param>
internal sealed record SheetRevision(int Number, int? ReplacedBy = null);
