using CwPipeline.Core.Verification;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Nights.Alerts;
using CwPipeline.Nights.Record;
using CwPipeline.Platform;
using CwPipeline.Platform.Access;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Drivers;

/// <summary>Appends to a truck's reports, each once, and keeps its alerts in step with them.</summary>
internal sealed class DriverReportService(Database database, DocumentStore store, FactRepository facts)
{
    /// <summary>For each link, so that whoever filled a revoked one has not silenced the driver.</summary>
    public const int MaxReportsPerDay = 1000;

    /// <summary>A driver who tries the buttons on the evening before must not mark tomorrow's loads.</summary>
    private static readonly TimeSpan EarliestMark = TimeSpan.FromHours(1);

    /// <summary>When a day's links stop working. A late truck, or a phone that had no signal, has some hours to report.</summary>
    public static DateTimeOffset LinksExpireAt(Scenario day) => day.ShiftEnd().AddHours(6);

    public static DateTimeOffset MarksOpenAt(Scenario day) => day.ShiftStart() - EarliestMark;

    /// <param name="reports">All of the link's truck.</param>
    public static bool IsRevoked(DriverLink link, List<DriverReport> reports) => link.Generation != Generation(reports);

    /// <summary>Undoes a driver's breakdown report, and clears its alert. It does nothing if that report no longer stands.</summary>
    public static async Task TakeBack(Sql sql, DateOnly date, string truck, string reportId)
    {
        var earlier = await DriverReportRepository.Of(sql, new DriverLink(date, truck));
        var undo = new DriverReport($"{Guid.NewGuid()}", truck, ReportKind.Undo, Sql.Time(sql.Now)) { Undoes = reportId };
        if (new DriverLog(truck, [], earlier).Breakdown is { } breakdown && new DriverLog(truck, [], [.. earlier, undo]).Breakdown is null)
        {
            await DriverReportRepository.Add(sql, date, earlier.Count + 1, undo);
            await DriverAlerts.ClearBreakdown(sql, date, breakdown);
        }
    }

    /// <summary>It stores nothing for a repeated tap, or through a revoked link.</summary>
    /// <param name="seen">The day of <see cref="DriverReportRequest.RunId"/>.</param>
    /// <param name="inForce">The date's latest orders when the request began, which are those of the run <paramref name="runInForce"/>.</param>
    public Task Record(DriverLink link, DriverReportRequest request, CheckedDay seen, CheckedDay inForce, Guid runInForce) =>
        database.Write(async sql =>
        {
            var earlier = await DriverReportRepository.Of(sql, link);
            if (IsRevoked(link, earlier) || earlier.Exists(report => report.Id == request.Id))
            {
                return false;
            }

            if (earlier.Count - (earlier.FindLastIndex(report => report.Kind == ReportKind.Revoke) + 1) >= MaxReportsPerDay)
            {
                throw new ConflictException($"a truck's day holds at most {MaxReportsPerDay:N0} reports");
            }

            var orders = await NightRepository.RunInForce(sql, link.Date) is { } run && run != runInForce
                ? await NightOrders.Load(sql, store, run)
                : await NightOrders.Of(sql, inForce.Scenario, inForce.Dispatch.Plan, runInForce);
            var asSeen = new DriverLog(link.Truck, seen.Dispatch.Plan.Orders.Where(order => order.Truck == link.Truck), earlier);
            var report = new TapReader(seen, asSeen).Read(request, Sql.Time(sql.Now));
            if (report.Kind == ReportKind.Undo)
            {
                CheckUndo(earlier.Find(mistake => mistake.Id == report.Undoes), await facts.On(sql, link.Date, orders.Day.Settings));
            }

            await DriverReportRepository.Add(sql, link.Date, earlier.Count + 1, report);
            await DriverAlerts.UpdateAfter(sql, orders, earlier, report);
            return true;
        });

    /// <summary>Ends the truck's present link. What was reported through it stands.</summary>
    public Task Revoke(DateOnly date, string truck, string? by) => database.Write(async sql =>
    {
        var earlier = await DriverReportRepository.Of(sql, new DriverLink(date, truck));
        if (Generation(earlier) >= DriverLink.MaxGeneration)
        {
            throw new ConflictException($"a truck's link can be revoked at most {DriverLink.MaxGeneration:N0} times a day");
        }

        await DriverReportRepository.Add(
            sql, date, earlier.Count + 1, new DriverReport($"{Guid.NewGuid()}", truck, ReportKind.Revoke, Sql.Time(sql.Now)) { By = by });
        return true;
    });

    private static int Generation(List<DriverReport> reports) => reports.Count(report => report.Kind == ReportKind.Revoke);

    private static void CheckUndo(DriverReport? mistake, List<FactEntry> log)
    {
        if (mistake is null or { Kind: ReportKind.Accept or ReportKind.Undo or ReportKind.Revoke })
        {
            throw new BadInputException("undoes must be the id of one of this truck's reports, and not of an acceptance or an undo");
        }

        if (mistake.Kind == ReportKind.Breakdown && log.Exists(entry => entry.WithdrawnAt is null
            && entry.Fact.Disruptions.Any(change => (change.Kind, change.Subject) == (DisruptionKind.Breakdown, mistake.Truck))))
        {
            throw new ConflictException("the day has been replanned without this truck; call the dispatcher");
        }
    }
}
