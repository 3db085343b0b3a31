using CwPipeline.Core;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Nights.Record;
using CwPipeline.Nights.Setups;
using CwPipeline.Platform.Access;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Web;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using static CwPipeline.Ingestion.DispatchRoutes;

namespace CwPipeline.Ingestion;

/// <summary>The bans that are added for single dates, such as smog alerts.</summary>
internal static class BanRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        var bans = api.MapGroup("/bans").WithTags("Bans").AllowRoles(AllowedRoles.Staff);
        bans.MapGet("", List).WithSummary("The bans that were added for single dates, newest first");
        bans.MapGet("/choices", Choices).WithSummary("The zones and fleets that a ban can name in the latest setup");

        var changes = bans.MapGroup("").AllowRoles(AccessRole.Dispatcher).RequireRateLimiting(RateLimits.Bans);
        changes.MapPost("", Add).Produces<FactReceipt>(StatusCodes.Status201Created).Produces<FactReceipt>()
            .WithSummary("Add a ban for one date: 201 with what it does to the orders, and 200 for a repeat");
        changes.MapDelete("/{number}", Lift).WithSummary("Lift a ban");
    }

    private static async Task<Page<BanView>> List([AsParameters] Paging paging, DateOnly? date, FactRepository facts) =>
        paging.Of((await facts.Bans()).Where(entry => date is null || entry.Fact.Date == date).Select(BanView.Of).Reverse());

    private static async Task<BanChoices> Choices(SetupRepository setups) => await setups.CurrentCity() is { } city
        ? new BanChoices([.. city.Sites.SelectMany(site => site.Zones).Distinct()], [.. city.Fleets.Select(fleet => fleet.Id)])
        : new BanChoices([], []);

    private static async Task<IResult> Add(BanRequest request, HttpContext http, LogService log, Outbox outbox)
    {
        var declared = new DeclaredBan(request.Hours, request.Zone, request.Fleet, request.Power);
        var receipt = await Send(await log.AddBan(request.Date, declared, By(http, request.Name)), outbox);
        return Results.Json(receipt, statusCode: receipt.Effect == FactEffect.Unchanged ? StatusCodes.Status200OK : StatusCodes.Status201Created);
    }

    /// <param name="name">Who is lifting it. Used only until access tokens are set up.</param>
    private static async Task<FactReceipt> Lift(int number, string? name, HttpContext http, LogService log, Outbox outbox) =>
        await Send(await log.Withdraw(number, By(http, name), isBan: true), outbox);

    /// <summary>Hours, zone, fleet and power are written as in bans.csv. One that is left out means all.</summary>
    /// <param name="Name">Who is adding it. Used only until access tokens are set up; after that, the token's name is recorded.</param>
    internal sealed record BanRequest(
        DateOnly Date, string? Hours = null, string? Zone = null, string? Fleet = null, string? Power = null, string? Name = null);

    internal sealed record BanChoices(IReadOnlyList<string> Zones, IReadOnlyList<string> Fleets);

    internal sealed record BanView(
        int Number, DateOnly Date, string? Hours, string? Zone, string? Fleet, string? Power, string? AddedBy, DateTimeOffset AddedAt,
        string? LiftedBy, DateTimeOffset? LiftedAt)
    {
        public static BanView Of(FactEntry entry)
        {
            var (added, text) = (entry.Fact, DeclaredBans.ToText(entry.Fact.Ban!));
            return new BanView(
                added.Number, added.Date, text.Hours, text.Zone, text.Fleet, text.Power, added.By, added.AddedAt, entry.WithdrawnBy,
                entry.WithdrawnAt);
        }
    }
}
