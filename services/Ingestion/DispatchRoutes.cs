using CwPipeline.Core;
using CwPipeline.Domain;
using CwPipeline.Nights.Record;
using CwPipeline.Platform;
using CwPipeline.Platform.Access;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Web;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace CwPipeline.Ingestion;

/// <summary>The routes by which a dispatcher changes a date's record and its orders. A <c>name</c> is used only until tokens are set up.</summary>
internal static class DispatchRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        var group = api.MapGroup("").WithTags("Runs").AllowRoles(AccessRole.Dispatcher).RequireRateLimiting(RateLimits.Costly);
        group.MapPost("/nights/{date}/run", RunNow).WithSummary("Plan a date ahead of the schedule, or again after a failure");
        group.MapPost("/runs/{run}/replans", Replan).AllowCarriers()
            .WithSummary("Add or withdraw facts, or edit the orders by hand, and plan the rest of the day again at once");

        group = api.MapGroup("").WithTags("Runs").AllowRoles(AccessRole.Dispatcher).RequireRateLimiting(RateLimits.Dispatch);
        group.MapPost("/runs/{run}/previews", Preview).WithSummary("The same, in a run that gives no orders until it is published");
        group.MapPost("/runs/{run}/publication", Publish).WithSummary("Make a preview's orders the date's next revision");
        group.MapDelete("/nights/{date}/log/{number}", Withdraw).WithSummary("Withdraw an entry of a date's log. The orders follow");
        group.MapDelete("/nights/{date}/feeds/{revision}", WithdrawFeed).WithSummary("Withdraw a feed, so that the one before it stands again");
        group.MapPost("/nights/{date}/feeds/{revision}/previews", PreviewWithoutFeed).WithSummary("Preview the orders without a feed");
    }

    public static async Task<FactReceipt> Send(FactOutcome outcome, Outbox outbox)
    {
        await Task.WhenAll(outcome.FirstSteps.Select(outbox.Send));
        return new FactReceipt(
            outcome.Fact.Number, outcome.Fact.Date, outcome.Effect, outcome.Revision?.Revision, outcome.Revision?.RunId, outcome.Message,
            outcome.Warnings);
    }

    public static string? By(HttpContext http, string? name) => http.User.Identity!.Name ?? FactService.CheckName(name);

    private static async Task<Accepted<StartedRun>> RunNow(DateOnly date, DayRecordReader records, DayPlanner planner, Outbox outbox)
    {
        var record = await records.Read(date);
        var step = record is { Feed: null, InForce: null }
            ? throw new NotFoundException($"no feed has come for {date:O}")
            : await planner.CatchUp(date, Prompt.Person);
        return await StartedRun.Send(
            step ?? throw new ConflictException($"revision {record.Revisions[^1].Number} of {date:O} has its run already"), outbox);
    }

    private static async Task<Accepted<StartedRun>> Replan(
        Guid run, ReplanRequest request, string? name, HttpContext http, RunRepository runs, ReplanService replans, Outbox outbox) =>
        await StartedRun.Send(
            await replans.Start(await runs.GetFor(http.User, run), new DayChange(request, By(http, name)) { Carrier = http.User.Carrier() }), outbox);

    private static async Task<Accepted<StartedRun>> Preview(
        Guid run, ReplanRequest request, string? name, HttpContext http, RunRepository runs, ReplanService replans, Outbox outbox) =>
        await StartedRun.Send(await replans.Preview(await runs.GetOrNotFound(run), new DayChange(request, By(http, name))), outbox);

    private static async Task<Accepted<StartedRun>> Publish(
        Guid run, string? name, HttpContext http, RunRepository runs, ReplanService replans, Outbox outbox) =>
        await StartedRun.Send(await replans.Publish(await runs.GetOrNotFound(run), By(http, name)), outbox);

    private static async Task<FactReceipt> Withdraw(DateOnly date, int number, string? name, HttpContext http, LogService log, Outbox outbox) =>
        await Send(await log.Withdraw(number, By(http, name), date: date), outbox);

    private static async Task<FactReceipt> WithdrawFeed(DateOnly date, int revision, string? name, HttpContext http, LogService log, Outbox outbox) =>
        await Send(await log.WithdrawFeed(date, revision, By(http, name)), outbox);

    private static async Task<Accepted<StartedRun>> PreviewWithoutFeed(
        DateOnly date, int revision, string? name, HttpContext http, DayRecordReader records, ReplanService replans, Outbox outbox)
    {
        var record = await records.Read(date);
        var orders = record.IsWithdrawn(LogService.FeedOf(record, revision)) ? throw new ConflictException("that feed has been withdrawn already")
            : record.InForce?.Run ?? throw new NotFoundException($"there are no orders for {date:O}");
        return await StartedRun.Send(await replans.Preview(orders, DayChange.None(By(http, name)) with { WithdrawnFeed = revision }), outbox);
    }

    /// <param name="Revision">The revision that takes the change, or the one that a queued replan waits for.</param>
    internal sealed record FactReceipt(
        int Number, DateOnly Date, FactEffect Effect, int? Revision, Guid? RunId, string Message, IReadOnlyList<InputProblem> Warnings);
}
