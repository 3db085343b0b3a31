using System.Security.Claims;
using CwPipeline.Domain;
using CwPipeline.Nights;
using CwPipeline.Nights.Drivers;
using CwPipeline.Platform;
using CwPipeline.Platform.Access;
using CwPipeline.Reporting.Views;
using CwPipeline.WebConsole.Views;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace CwPipeline.WebConsole.Routes;

/// <summary>What a driver's page calls. No parameter names a date or a truck: both come from the link.</summary>
internal static class DriverRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        var driver = api.MapGroup("/driver").WithTags("Drivers");
        driver.MapGet("/day", Day).AllowOnlyDrivers().WithSummary("The truck's orders in force, and what its driver has reported");
        driver.MapPost("/reports", Report).AllowOnlyDrivers().WithSummary("Accept the orders, mark a stop, report a breakdown, or undo a tap");
    }

    private static async Task<DriverDay> Day([AsParameters] Context context)
    {
        var (runs, schedule) = await context.Orders();
        return await context.View(runs[^1], schedule);
    }

    private static async Task<DriverDay> Report(DriverReportRequest request, [AsParameters] Context context, DriverReportService service)
    {
        var (runs, schedule) = await context.Orders();
        var seen = runs.Contains(request.RunId)
            ? (await context.Schedule(request.RunId)).Day
            : throw new BadInputException($"runId must name orders of {context.Link.Date:O}");
        await service.Record(context.Link, request, seen, schedule.Day, runs[^1]);
        return await context.View(runs[^1], schedule);
    }

    internal readonly record struct Context(
        ClaimsPrincipal User, NightRepository Nights, CheckedDayCache Days, DriverReportRepository Reports, ConsoleOptions Options,
        TimeProvider Clock)
    {
        public DriverLink Link => User.DriverLink()!;

        /// <summary>The date's completed runs, and the orders of the last, unless the link has expired.</summary>
        public async Task<(List<Guid> Runs, DispatchSchedule InForce)> Orders()
        {
            var runs = await Nights.CompletedRuns(Link.Date);
            var schedule = runs is [.., var last] ? await Schedule(last) : throw new NotFoundException($"there are no orders for {Link.Date:O}");
            return Clock.GetUtcNow() < DriverReportService.LinksExpireAt(schedule.Day.Scenario)
                ? (runs, schedule)
                : throw new BadHttpRequestException("This link has expired.", StatusCodes.Status410Gone);
        }

        public async Task<DriverDay> View(Guid run, DispatchSchedule schedule) =>
            DriverDay.Of(run, schedule, Link.Truck, await Reports.Of(Link), Options.Navigation, Clock.GetUtcNow());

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
