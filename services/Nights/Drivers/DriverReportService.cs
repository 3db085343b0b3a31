using CwPipeline.Core.Verification;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Nights.Alerts;
using CwPipeline.Platform;
using CwPipeline.Platform.Access;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Drivers;

/// <summary>Checks a driver's tap against the orders that the driver saw, and stores it once.</summary>
internal sealed class DriverReportService(Database database)
{
    public const int MaxReportsPerDay = 1000;

    private const int MaxIdLength = 64;

    /// <summary>A driver who tries the buttons on the evening before must not mark tomorrow's loads.</summary>
    private static readonly TimeSpan EarliestMark = TimeSpan.FromHours(1);

    private static readonly TimeSpan MaxAge = TimeSpan.FromDays(3);

    /// <summary>When a day's links stop working. A late truck, or a phone that had no signal, has some hours to report.</summary>
    public static DateTimeOffset LinksExpireAt(Scenario day) => day.ShiftEnd().AddHours(6);

    public static DateTimeOffset MarksOpenAt(Scenario day) => day.ShiftStart() - EarliestMark;

    /// <param name="seen">The day of <see cref="DriverReportRequest.RunId"/>.</param>
    /// <param name="inForce">The date's latest orders, which are those of the run <paramref name="runInForce"/>.</param>
    public Task Record(DriverLink link, DriverReportRequest request, CheckedDay seen, CheckedDay inForce, Guid runInForce) =>
        database.Write(async sql =>
        {
            var earlier = await DriverReportRepository.Of(sql, link);
            if (earlier.Exists(report => report.Id == request.Id))
            {
                return false;
            }

            if (earlier.Count >= MaxReportsPerDay)
            {
                throw new ConflictException($"a truck's day holds at most {MaxReportsPerDay:N0} reports");
            }

            var orders = seen.Dispatch.Plan.Orders.Where(order => order.Truck == link.Truck).ToList();
            var before = new DriverLog(link.Truck, orders, earlier);
            var isReplanned = inForce.Scenario.Replan?.Breakdowns().ContainsKey(link.Truck) == true;
            var report = Read(request, before, seen.Scenario, Sql.Time(sql.Now));
            if (report.Kind == ReportKind.Undo)
            {
                CheckUndo(earlier.Find(mistake => mistake.Id == report.Undoes), isReplanned);
            }

            await DriverReportRepository.Add(sql, link.Date, earlier.Count + 1, report);
            var after = new DriverLog(link.Truck, orders, [.. earlier, report]);
            if (before.Breakdown is { } undone && after.Breakdown is null)
            {
                await BreakdownAlerts.Clear(sql, link.Date, undone);
            }
            else if (before.Breakdown is null && after.Breakdown is not null && !isReplanned)
            {
                await BreakdownAlerts.Raise(sql, inForce, runInForce, report);
            }

            return true;
        });

    private static DriverReport Read(DriverReportRequest request, DriverLog log, Scenario day, DateTimeOffset now)
    {
        if (request.Id.Length is 0 or > MaxIdLength || !request.Id.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-'))
        {
            throw new BadInputException($"a report's id must be 1 to {MaxIdLength} letters, digits and hyphens");
        }

        var age = request.SentAt - request.TappedAt;
        var report = age <= MaxAge
            ? new DriverReport(request.Id, log.Truck, request.Kind, age > TimeSpan.Zero ? now - age : now)
            : throw new BadInputException($"the tap was more than {MaxAge.Days} days ago");
        return request.Kind switch
        {
            ReportKind.Accept => report with { Digest = log.Digest },
            ReportKind.Breakdown => report,
            ReportKind.Undo => report with { Undoes = request.Undoes },
            _ when report.At < MarksOpenAt(day) => throw new ConflictException("the shift has not begun"),
            _ => report with
            {
                Task = log.Tasks.FirstOrDefault(task => (task.Kind, task.Leg) == (request.Kind, request.Leg))
                    ?? throw new BadInputException($"leg must name a leg of these orders that ends in a {$"{request.Kind}".ToLowerInvariant()}"),
            },
        };
    }

    private static void CheckUndo(DriverReport? mistake, bool isBreakdownReplanned)
    {
        if (mistake is null or { Kind: ReportKind.Accept or ReportKind.Undo })
        {
            throw new BadInputException("undoes must be the id of one of this truck's loads, drops, stops or breakdowns");
        }

        if (mistake.Kind == ReportKind.Breakdown && isBreakdownReplanned)
        {
            throw new ConflictException("the day has been replanned without this truck; call the dispatcher");
        }
    }
}
