using CwPipeline.Core.Verification;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Platform;

namespace CwPipeline.Nights.Drivers;

/// <summary>Checks a tap against the orders that the driver saw, and turns it into a report.</summary>
/// <param name="log">The truck's reports so far, read against those orders.</param>
internal sealed class TapReader(CheckedDay seen, DriverLog log)
{
    private const int MaxIdLength = 64;
    private const int MaxMinutesLate = 720;

    private static readonly TimeSpan MaxAge = TimeSpan.FromDays(3);

    public DriverReport Read(DriverReportRequest request, DateTimeOffset now)
    {
        if (request.Id.Length is 0 or > MaxIdLength || !request.Id.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-'))
        {
            throw new BadInputException($"a report's id must be 1 to {MaxIdLength} letters, digits and hyphens");
        }

        var age = request.SentAt - request.TappedAt;
        var report = age <= MaxAge
            ? new DriverReport(request.Id, log.Truck, request.Kind, age > TimeSpan.Zero ? now - age : now) { ReceivedAt = now }
            : throw new BadInputException($"the tap was more than {MaxAge.Days} days ago");
        return request.Kind switch
        {
            ReportKind.Accept or ReportKind.Decline => report with { Digest = log.Digest },
            ReportKind.Breakdown => report,
            ReportKind.Undo => report with { Undoes = request.Undoes },
            ReportKind.Revoke => throw new BadInputException("only a dispatcher can revoke a link"),
            ReportKind.Late => Delay(report, StopAt(request.Leg), request.Minutes),
            _ when report.At < DriverReportService.MarksOpenAt(seen.Scenario) => throw new ConflictException("the shift has not begun"),
            ReportKind.TurnedAway => StopAt(request.Leg) is var stop && !IsDepot(stop)
                ? report with { Task = stop }
                : throw new BadInputException("a depot turns no truck away"),
            _ => report with
            {
                Task = log.Tasks.FirstOrDefault(task => (task.Kind, task.Leg) == (request.Kind, request.Leg))
                    ?? throw new BadInputException($"leg must name a leg of these orders that ends in a {$"{request.Kind}".ToLowerInvariant()}"),
            },
        };
    }

    private StopTask StopAt(int? leg) =>
        log.Tasks.FirstOrDefault(task => task.Leg == leg) ?? throw new BadInputException("leg must name a leg of these orders");

    private bool IsDepot(StopTask stop) => seen.Scenario.Sites.Any(site => site.Id == stop.Site && site.Kind == SiteKind.Depot);

    private DriverReport Delay(DriverReport report, StopTask stop, int? minutes)
    {
        var due = seen.Logs.GetValueOrDefault(log.Truck)?.Stops.First(logged => logged.Leg == stop.Leg).ServiceEnds
            ?? log.Tour.First(order => order.Leg == stop.Leg).Arrive.AddMinutes(IsDepot(stop) ? 0 : seen.Scenario.Settings.IntervalMinutes);
        return minutes is >= 1 and <= MaxMinutesLate
            ? report with { Task = stop, ExpectedAt = new[] { due.AddMinutes(minutes.Value), report.At }.Max() }
            : throw new BadInputException($"minutes must be from 1 to {MaxMinutesLate}");
    }
}
