using CwPipeline.Domain;
using CwPipeline.Nights;
using CwPipeline.Nights.Drivers;
using CwPipeline.Platform;
using CwPipeline.Platform.Access;
using CwPipeline.Platform.Hosting;
using CwPipeline.Platform.Runs;
using CwPipeline.Reporting.Views;
using CwPipeline.WebConsole.Views;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using Microsoft.Net.Http.Headers;

namespace CwPipeline.WebConsole.Routes;

/// <summary>What a driver's page calls. No parameter names a date or a truck: both come from the link.</summary>
internal static class DriverRoutes
{
    /// <summary>The server's time, which a 304 has no body for.</summary>
    private const string TimeHeader = "Cw-Now";

    public static void Map(RouteGroupBuilder api)
    {
        var driver = api.MapGroup("/driver").WithTags("Drivers");
        driver.MapGet("/day", Day).AllowOnlyDrivers()
            .WithSummary("The truck's orders in force, and what its driver has reported. With If-None-Match, 304 while there is no news");
        driver.MapPost("/reports", Report).AllowOnlyDrivers()
            .WithSummary("Accept or decline the orders, mark a stop, report a delay, a turning away or a breakdown, or undo a tap");
    }

    private static async Task<Results<Ok<DriverDay>, StatusCodeHttpResult>> Day([AsParameters] Context context)
    {
        var (runs, schedule) = await context.Orders();
        var reports = await context.OwnReports();
        var tag = context.Tag(runs[^1], reports);
        return context.Http.Request.GetTypedHeaders().IfNoneMatch.Any(known => known.Compare(tag, useStrongComparison: false))
            ? TypedResults.StatusCode(StatusCodes.Status304NotModified)
            : TypedResults.Ok(await context.View(runs, schedule, reports));
    }

    private static async Task<DriverDay> Report(DriverReportRequest request, [AsParameters] Context context, DriverReportService service)
    {
        var (runs, schedule) = await context.Orders();
        var seen = runs.Contains(request.RunId)
            ? (await context.Schedule(request.RunId)).Day
            : throw new BadInputException($"runId must name orders of {context.Link.Date:O}");
        await service.Record(context.Link, request, seen, schedule.Day, runs[^1]);
        var reports = await context.OwnReports();
        context.Tag(runs[^1], reports);
        return await context.View(runs, schedule, reports);
    }

    internal readonly record struct Context(
        HttpContext Http, DriverLinkSigner Signer, NightRepository Nights, CheckedDayCache Days, RevisionCache Revisions,
        DriverReportRepository Reports, ConsoleOptions Options, TimeProvider Clock)
    {
        /// <summary>Read from the token, which authentication has verified, since the caller's claims lack its generation.</summary>
        public DriverLink Link => Signer.VerifyFromMemory(DriverLinkSigner.TokenOf(Http.Request)!)!;

        /// <summary>The date's completed runs, and the orders of the last, unless the link has expired.</summary>
        public async Task<(List<Guid> Runs, DispatchSchedule InForce)> Orders()
        {
            var runs = await Nights.CompletedRuns(Link.Date);
            var schedule = runs is [.., var last] ? await Schedule(last) : throw new NotFoundException($"there are no orders for {Link.Date:O}");
            return Clock.GetUtcNow() < DriverReportService.LinksExpireAt(schedule.Day.Scenario)
                ? (runs, schedule)
                : throw new BadHttpRequestException("This link has expired.", StatusCodes.Status410Gone);
        }

        /// <summary>The truck's reports, unless the link has been revoked.</summary>
        public async Task<List<DriverReport>> OwnReports() => await Reports.Of(Link) is var reports && !DriverReportService.IsRevoked(Link, reports)
            ? reports
            : throw new BadHttpRequestException("This link has been revoked.", StatusCodes.Status401Unauthorized);

        /// <summary>Gives the response its tag and its time. Reports are only ever added, so their count stands for them.</summary>
        public EntityTagHeaderValue Tag(Guid run, List<DriverReport> reports)
        {
            var state = NameBasedId.Of($"{run}/{reports.Count}/{Options.Navigation}/{Telemetry.Version}");
            var tag = new EntityTagHeaderValue($"\"{state}\"", isWeak: true);
            (Http.Response.Headers.ETag, Http.Response.Headers[TimeHeader]) = ($"{tag}", $"{Clock.GetUtcNow():O}");
            return tag;
        }

        public async Task<DriverDay> View(List<Guid> runs, DispatchSchedule schedule, List<DriverReport> reports) =>
            DriverDay.Of(runs[^1], await Revisions.OfLast(runs), schedule, Link.Truck, reports, Options.Navigation, Clock.GetUtcNow());

        public async Task<DispatchSchedule> Schedule(Guid run)
        {
            try
            {
                return await Days.Schedule(run);
            }
            catch (CheckFailedException)
            {
                // The checker's own message may name any truck.
                throw new CheckFailedException("the stored orders fail their check");
            }
        }
    }
}
