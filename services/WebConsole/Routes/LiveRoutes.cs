using System.Security.Claims;
using CwPipeline.Nights.Drivers;
using CwPipeline.Platform;
using CwPipeline.Platform.Access;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Web;
using CwPipeline.Reporting.Views;
using CwPipeline.WebConsole.Views;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace CwPipeline.WebConsole.Routes;

/// <summary>The dispatcher's side of drivers' reports: the live board, and the links to hand out.</summary>
internal static class LiveRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        var day = api.MapGroup("/runs/{run}").WithTags("Drivers");
        day.MapGet("/board", Board).AllowRoles(AllowedRoles.Staff).AllowCarriers()
            .WithSummary("What drivers have reported against a night's orders: acceptance, delays, breakdowns and tonnes");
        day.MapGet("/driver-links", Links).AllowRoles(AccessRole.Dispatcher).AllowCarriers()
            .WithSummary("Each truck's link to the driver's page, while the orders are in force");
        day.MapPost("/driver-links/revocations", Revoke).AllowRoles(AccessRole.Dispatcher).AllowCarriers()
            .WithSummary("End one truck's link, and get its new one");
    }

    /// <param name="late">True for only the trucks that are late.</param>
    /// <param name="accepted">False for only the trucks whose drivers have still to accept their orders.</param>
    private static async Task<LiveBoard> Board(
        Guid run, [AsParameters] TruckFilter filter, bool? late, bool? accepted, [AsParameters] Paging paging, VisibleDays days, RunRepository runs,
        ReportedTruckCache reports, TimeProvider clock)
    {
        var schedule = await days.Schedule(run);
        if ((await runs.Get(run)).Command.Request.Night is null)
        {
            throw new ConflictException("a study orders no truck, so it has no board");
        }

        var wanted = filter.Apply(schedule).Select(truck => truck.Truck).ToHashSet();
        return LiveBoard.Of(schedule, await reports.Of(run), clock.GetUtcNow(), trucks => paging.Of(trucks.Where(truck =>
            wanted.Contains(truck.Truck) && (late ?? truck.IsLate) == truck.IsLate && accepted != truck.MustAccept)));
    }

    private static async Task<Page<TruckLink>> Links(
        Guid run, [AsParameters] TruckFilter filter, [AsParameters] Paging paging, VisibleDays days, DriverLinkIssuer issuer)
    {
        var schedule = await days.Schedule(run);
        var trucks = filter.Apply(schedule).ToList();
        var links = await issuer.For(run, schedule, trucks);
        return paging.Of(trucks.Where(truck => links.ContainsKey(truck.Truck)).Select(truck => LinkOf(truck, links, schedule)));
    }

    private static async Task<TruckLink> Revoke(
        Guid run, Revocation request, ClaimsPrincipal user, VisibleDays days, DriverLinkIssuer issuer, DriverReportService service)
    {
        var schedule = await days.Schedule(run);
        var day = schedule.Day.Scenario;
        var truck = schedule.Trucks.FirstOrDefault(each => each.Truck == request.Truck) ?? throw new NotFoundException("that truck has no orders");
        if (!await issuer.MayIssue(run, day))
        {
            throw new ConflictException("links are revoked from the orders in force, until they expire");
        }

        await service.Revoke(day.Date, truck.Truck, user.Identity?.Name);
        return LinkOf(truck, await issuer.Sign(day.Date, [truck]), schedule);
    }

    private static TruckLink LinkOf(TruckDay truck, Dictionary<string, string> links, DispatchSchedule schedule) =>
        new(truck.Truck, truck.Driver, links[truck.Truck], schedule.Day.Local(DriverReportService.LinksExpireAt(schedule.Day.Scenario)), truck.Phone);

    /// <param name="Truck">A truck's whole name.</param>
    internal sealed record Revocation(string Truck);

    internal sealed record TruckLink(string Truck, string? Driver, string Url, DateTimeOffset ExpiresAt, string? Phone);
}
