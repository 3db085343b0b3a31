using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Platform;
using CwPipeline.Platform.Access;
using CwPipeline.Platform.Roads;
using CwPipeline.Platform.Storage;
using CwPipeline.Platform.Web;
using CwPipeline.Reporting.Localization;
using CwPipeline.Reporting.Outputs;
using CwPipeline.Reporting.Views;
using CwPipeline.WebConsole.Views;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace CwPipeline.WebConsole.Routes;

/// <summary>A completed run's orders. Trucks and sites are named in the query, since their names may hold any character.</summary>
internal static class DayRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        var day = api.MapGroup("/runs/{run}").WithTags("Orders").AllowRoles(AllowedRoles.Staff);
        day.MapGet("/summary", async (Guid run, VisibleDays days) => DaySummary.Of(await days.Schedule(run)))
            .AllowCarriers().WithSummary("The day's headline figures");
        day.MapGet("/trucks", Trucks).AllowCarriers().WithSummary("Each truck's legs");
        day.MapGet("/sites", async (Guid run, [AsParameters] Paging paging, VisibleDays days) => paging.Of(await days.Sites(run)))
            .AllowCarriers().WithSummary("Each site's arrivals against its bays");
        day.MapGet("/arrivals", Arrivals).AllowCarriers().WithSummary("The trucks that one site's gate expects");
        day.MapGet("/flows", async (Guid run, VisibleDays days) => FlowMap.Of(await days.Checked(run)))
            .AllowCarriers().WithSummary("The waste and trucks between sites");
        day.MapGet("/unserved", async (Guid run, [AsParameters] Paging paging, VisibleDays days) => paging.Of((await days.Checked(run)).Unserved))
            .AllowCarriers().WithSummary("The demand that is not met, with reasons");
        day.MapGet("/gps", Gps).WithSummary("The orders against what GPS traces show");
        day.MapGet("/changes", Changes).AllowCarriers().WithSummary("What differs from another run of the same date");
        day.MapGet("/changes/trucks", ChangedTrucks).AllowCarriers().WithSummary("The trucks whose orders differ, the most urgent first");
        day.MapGet("/order-sheets", Sheets).AllowCarriers().Produces<Stream>(contentType: "text/html")
            .WithSummary("Printable orders for one truck, or all. A dispatcher's have the drivers' links as QR codes");
        day.MapGet("/arrival-lists", Lists).AllowCarriers().Produces<Stream>(contentType: "text/html")
            .WithSummary("Printable arrivals for one site, or all");
    }

    private static async Task<Page<TruckDay>> Trucks(
        Guid run, [AsParameters] TruckFilter filter, [AsParameters] Paging paging, VisibleDays days) =>
        paging.Of(filter.Apply(await days.Schedule(run)));

    private static async Task<Page<Arrival>> Arrivals(Guid run, string site, [AsParameters] Paging paging, VisibleDays days)
    {
        var schedule = await days.Schedule(run);
        return paging.Of(schedule.Arrivals[FindSite(schedule, site).Id]);
    }

    /// <param name="survey">
    /// A GPS survey's id, or "all" for their sum. The default is the latest, since overlapping traces would be counted twice.
    /// </param>
    private static async Task<GpsComparison> Gps(Guid run, string? survey, VisibleDays days, SurveyRepository repository, DocumentStore store)
    {
        var day = await days.Checked(run);
        var surveys = await repository.On(day.Scenario.Date);
        var selectedId = survey ?? surveys.LastOrDefault()?.FilesId;
        var choices = surveys.ConvertAll(
            each => new SurveyChoice(each.FilesId, each.FileName, each.ReceivedAt, selectedId is "all" || selectedId == each.FilesId));
        var tables = await Task.WhenAll(choices.Where(choice => choice.IsCounted).Select(choice => store.GetFiles(choice.Id)));
        return survey is null or "all" || tables.Length > 0
            ? GpsComparison.Of(day, choices, [.. tables.SelectMany(files => files)])
            : throw new NotFoundException($"there is no such survey for {day.Scenario.Date:O}");
    }

    private static async Task<Comparison> Changes(Guid run, Guid against, VisibleDays days)
    {
        var (before, after) = await SchedulesForSameDate(against, run, days);
        return Comparison.Of(before, after);
    }

    private static async Task<Page<TruckChange>> ChangedTrucks(Guid run, Guid against, [AsParameters] Paging paging, VisibleDays days)
    {
        var (before, after) = await SchedulesForSameDate(against, run, days);
        return paging.Of(Comparison.Trucks(before, after));
    }

    /// <param name="lang">en or zh. By default, the scenario's language.</param>
    private static async Task<IResult> Sheets(
        Guid run, [AsParameters] TruckFilter filter, string? lang, VisibleDays days, DriverLinkIssuer links, RevisionCache revisions)
    {
        var schedule = await days.Schedule(run);
        return filter.Apply(schedule).ToList() is var trucks && (trucks.Count > 0 || filter.Truck is null)
            ? RunRoutes.ToResult(OrderSheets.Write(
                schedule, Localizer.For(lang ?? schedule.Day.Scenario.Settings.Language), trucks, await links.For(run, schedule, trucks),
                await revisions.OfSheets(run, schedule.Day.Scenario.Date)))
            : throw new NotFoundException("that truck has no orders");
    }

    private static async Task<IResult> Lists(Guid run, string? site, string? lang, VisibleDays days)
    {
        var schedule = await days.Schedule(run);
        return RunRoutes.ToResult(ArrivalLists.Write(
            schedule, Localizer.For(lang ?? schedule.Day.Scenario.Settings.Language), site is null ? null : [FindSite(schedule, site)]));
    }

    private static Site FindSite(DispatchSchedule schedule, string id) =>
        schedule.Day.Scenario.Sites.FirstOrDefault(site => site.Id == id) ?? throw new NotFoundException("there is no such site");

    private static async Task<(DispatchSchedule Before, DispatchSchedule After)> SchedulesForSameDate(
        Guid before, Guid after, VisibleDays days) =>
        (await days.Schedule(before), await days.Schedule(after)) is var pair && pair.Item1.Day.Scenario.Date == pair.Item2.Day.Scenario.Date
            ? pair
            : throw new BadInputException("the two runs are for different dates");
}
