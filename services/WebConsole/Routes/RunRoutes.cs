using System.Security.Claims;
using CwPipeline.Domain;
using CwPipeline.Messages;
using CwPipeline.Nights;
using CwPipeline.Nights.Setups;
using CwPipeline.Platform;
using CwPipeline.Platform.Access;
using CwPipeline.Platform.Alerts;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;
using CwPipeline.Platform.Web;
using CwPipeline.Reporting.Views;
using CwPipeline.WebConsole.Views;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using static CwPipeline.Platform.Access.AccessRole;

namespace CwPipeline.WebConsole.Routes;

/// <summary>Nights, runs, their files and alerts.</summary>
internal static class RunRoutes
{
    private const string BinaryContentType = "application/octet-stream";

    public static void Map(RouteGroupBuilder api)
    {
        var group = api.MapGroup("").WithTags("Runs").AllowRoles(AllowedRoles.Staff);
        group.MapGet("/nights", Nights).AllowRoles([Feeds, .. AllowedRoles.Staff]).AllowCarriers()
            .WithSummary("Each revision of each service date, newest first");
        group.MapGet("/nights/{date}/log", (DateOnly date, DayLog log) => log.Of(date))
            .WithSummary("All that has been said of a date, with who said it and what is withdrawn");
        group.MapGet("/runs/{run}/calls", async (Guid run, [AsParameters] Paging paging, VisibleDays days) =>
            paging.Of(CallList.Of(await days.Schedule(run))))
            .AllowCarriers().WithSummary("The drivers who must be told of a replan or its preview, the most urgent first");
        group.MapGet("/nights/{date}/{name}", LatestFile).AllowCarriers().Produces<Stream>(contentType: BinaryContentType)
            .WithSummary("A file of the date's latest revision that has orders");
        group.MapGet("/runs", Runs).AllowCarriers().WithSummary("Runs, newest first");
        group.MapGet("/runs/{run}", Detail).AllowCarriers().WithSummary("Where a run stands, with its progress");
        group.MapGet("/runs/{run}/files/{name}", File).AllowCarriers().Produces<Stream>(contentType: BinaryContentType)
            .WithSummary("A file of a run, such as dispatch.csv");
        group.MapPost("/runs/{run}/cancellation", Cancel).AllowRoles(Dispatcher).WithSummary("Stop a run. Nothing of it goes out");
        group.MapGet("/alerts", Alerts).WithSummary("The open alerts, newest first");
        group.MapDelete("/alerts", ClearAlert).AllowRoles(Dispatcher).WithSummary("Mark an alert as dealt with");
    }

    /// <summary>Serves HTML inline, and any other file as a download.</summary>
    public static IResult ToResult(NamedFile file) => Path.GetExtension(file.Name) switch
    {
        ".html" => Results.Bytes(file.Content, "text/html; charset=utf-8"),
        ".csv" => Results.File(file.Content, "text/csv; charset=utf-8", file.Name),
        ".json" => Results.File(file.Content, "application/json", file.Name),
        _ => Results.File(file.Content, BinaryContentType, file.Name),
    };

    /// <param name="current">True for only the date whose shift is under way or comes next, or with no such date, the last.</param>
    private static async Task<Page<NightView>> Nights(
        [AsParameters] Paging paging, DateOnly? date, bool? current, ClaimsPrincipal user, NightRepository nights, RunViews views,
        SetupRepository setups, TimeProvider clock)
    {
        var (all, settings) = (await nights.All(), await setups.CurrentSettings());
        var open = all.FindAll(night => !night.IsWithdrawn || night.RunId is not null);
        date = current == true
            ? (open.Find(night => !NightStarter.IsShiftOver(night.Date, settings, clock.GetUtcNow())) ?? open.LastOrDefault())?.Date
            : date;
        return await paging.Of(all.Where(night => date is null || night.Date == date).Reverse())
            .Select(async night => (await views.Of(night)).For(user));
    }

    /// <param name="studies">True for only command-line runs, false for only nightly runs, or null for both.</param>
    private static async Task<Page<RunView>> Runs([AsParameters] Paging paging, bool? studies, ClaimsPrincipal user, RunRepository runs) =>
        paging.Of((await runs.All()).Where(user.MaySee).Select(run => RunView.Of(run).For(user))
            .Where(run => studies is null || run.IsStudy == studies).Reverse());

    private static async Task<RunDetail> Detail(Guid run, ClaimsPrincipal user, RunRepository runs, RunViews views) =>
        (await views.Detail(await runs.GetFor(user, run))).For(user);

    private static async Task<IResult> LatestFile(
        DateOnly date, string name, ClaimsPrincipal user, VisibleDays days, NightRepository nights, RunRepository runs, DocumentStore store,
        RevisionCache revisions) =>
        await nights.RunInForce(date) is { } run
            ? await File(run, name, user, days, runs, store, revisions)
            : throw new NotFoundException($"there are no orders for {date:O}");

    private static async Task<IResult> File(
        Guid run, string name, ClaimsPrincipal user, VisibleDays days, RunRepository runs, DocumentStore store, RevisionCache revisions)
    {
        if (user.Carrier() is not null)
        {
            return ToResult(await CarrierViews.File(run, name, days, revisions));
        }

        var files = (await runs.GetOrNotFound(run)).Outcome is RunCompleted completed
            ? (await store.Get<FileSet>(completed.OutputFilesId)).Files
            : throw new NotFoundException($"the run {run} has no files");
        var file = files.FirstOrDefault(file => file.Name == name)
            ?? throw new NotFoundException($"the files are {string.Join(", ", files.Select(file => file.Name))}");
        return ToResult(new NamedFile(file.Name, await store.Get<byte[]>(file.ContentId)));
    }

    private static async Task<NoContent> Cancel(Guid run, RunRepository runs, RunCoordinator coordinator) =>
        await coordinator.Cancel((await runs.GetOrNotFound(run)).Id)
            ? TypedResults.NoContent()
            : throw new ConflictException($"the run {run} has ended already");

    private static async Task<Page<Alert>> Alerts([AsParameters] Paging paging, AlertRepository alerts) =>
        paging.Of((await alerts.All()).Where(alert => alert.ClearedAt is null).Reverse());

    private static async Task<NoContent> ClearAlert(string id, AlertRepository alerts) =>
        await alerts.Clear(id) ? TypedResults.NoContent() : throw new NotFoundException("there is no such open alert");
}
