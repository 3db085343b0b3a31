using System.Security.Claims;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Core.Settlement;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Nights.Settlement;
using CwPipeline.Platform.Access;
using CwPipeline.Platform.Web;
using CwPipeline.WebConsole.Views;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace CwPipeline.WebConsole.Routes;

/// <summary>Tickets, rulings on them, and repricing.</summary>
internal static class TicketRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        var read = api.MapGroup("/tickets").WithTags("Settlement").AllowRoles(AllowedRoles.Staff);
        read.MapGet("", List).AllowCarriers().RequireRateLimiting(RateLimits.OneAtATime)
            .WithSummary("Where each ticket stands, by default in the open period. Held ones are listed whatever their period");
        read.MapGet("/reasons", Reasons).AllowCarriers().WithSummary("How many tickets are held for each reason");
        var write = api.MapGroup("").WithTags("Settlement").AllowRoles(AccessRole.Approver);
        write.MapPost("/tickets/rulings", Rule).WithSummary("Release or reject tickets, by reference or by the reason for which they are held");
        write.MapPost("/repricings", Reprice).RequireRateLimiting(RateLimits.OneAtATime)
            .WithSummary("Show what another scheme would change on settled dates, and with that sum confirmed, record it");
    }

    /// <param name="status">paid, held, rejected, cancelled or replaced.</param>
    /// <param name="reason">Why it was held, such as overweight.</param>
    /// <param name="search">Part of a ticket's number, truck or site. With no dates, and no such ticket in the open period, all are searched.</param>
    private static async Task<Page<TicketView>> List(
        [AsParameters] Paging paging, DateOnly? from, DateOnly? until, string? status, string? reason, string? search, ClaimsPrincipal user,
        LedgerRepository ledger, TicketSearch tickets)
    {
        var filter = new TicketFilter(
            Codes.Parse<TicketStatus>(status, "status"), Codes.Parse<HoldReason>(reason, "reason"), user.Carrier(), search is "" ? null : search);
        var (index, (offset, limit)) = (await ledger.Index(), paging.Checked());
        var dates = filter.Status == TicketStatus.Held ? DateRange.Of(from, until) : index.Between(from, until);
        var (items, total) = dates is null ? ([], 0) : await tickets.Page(index, dates, filter, offset, limit);
        if (total == 0 && filter.Text is not null && (from ?? until) is null)
        {
            (items, total) = await tickets.Page(index, DateRange.All, filter, offset, limit);
        }

        return new Page<TicketView>(
            items.ConvertAll(row => TicketView.Of(row.Date, filter.Carrier is null ? row.Entry : row.Entry.ForOutsiders())), total, offset, limit);
    }

    private static async Task<Page<HeldCount>> Reasons(
        [AsParameters] Paging paging, DateOnly? from, DateOnly? until, ClaimsPrincipal user, LedgerRepository ledger, TicketSearch tickets) =>
            paging.Of(
        (await tickets.HeldByReason(await ledger.Index(), DateRange.Of(from, until), user.Carrier()))
            .Select(each => new HeldCount(Codes.Of(each.Reason), each.Count)));

    private static Task<RulingResult> Rule(TicketRulingRequest request, ClaimsPrincipal user, RulingService rulings) =>
        rulings.Rule(new RulingOrder(request.Release, user.Identity!.Name ?? request.Name, request.Reason)
        {
            References = request.References ?? [],
            Expected = Codes.Parse<TicketStatus>(request.Expected, "expected"),
            HeldAs = Codes.Parse<HoldReason>(request.HeldAs, "heldAs"),
            Dates = DateRange.Of(request.From, request.Until),
            Count = request.Count,
            Fleet = request.Fleet,
            IsOwnLoad = request.OwnLoad,
        });

    private static async Task<RepricingView> Reprice(RepricingRequest request, ClaimsPrincipal user, RepricingService repricings)
    {
        var order = new RepricingOrder(DateRange.Of(request.From, request.Until))
        {
            Scheme = request.Scheme is { } scheme ? day => Validated(scheme, day) : null,
            SchemeOf = request.SchemeOf,
        };
        var result = await (request.Confirm is { } sum
            ? repricings.Record(order, sum, user.Identity!.Name ?? request.Name, request.Reason)
            : repricings.Preview(order));
        return new RepricingView(
            result.Dates, result.Tickets, result.Change.Subsidy, [.. result.Parties.Select(total => PartyView.Of(total))], result.Late,
            IsRecorded: request.Confirm is not null);
    }

    private static Scheme Validated(Scheme scheme, Scenario day)
    {
        if (scheme.Fees.Contains(null) || scheme.Bonuses.Contains(null) || scheme.Charges.Contains(null))
        {
            throw new BadInputException("a fee, bonus or charge is null");
        }

        var problems = new ProblemList();
        new SchemeValidator(day, problems, enforcesRanges: true).Check(scheme);
        problems.ThrowIfAny();
        return scheme;
    }

    /// <param name="Name">Who is deciding. Used only until access tokens are set up; after that, the token's name is recorded.</param>
    /// <param name="Expected">The status in which the tickets were seen. By default held, or for a rejection held or paid.</param>
    /// <param name="HeldAs">In place of references: all that are held for this reason, between the dates if any are given.</param>
    /// <param name="Count">With a reason, how many such tickets were seen.</param>
    /// <param name="Fleet">The fleet of any truck that is in none.</param>
    /// <param name="OwnLoad">Whether a release pays each ticket beside any like it on another date, and not in its place.</param>
    internal sealed record TicketRulingRequest(
        bool Release, string Reason, IReadOnlyList<string>? References = null, string? Expected = null, string? HeldAs = null, DateOnly? From = null,
        DateOnly? Until = null, int? Count = null, string? Name = null, string? Fleet = null, bool OwnLoad = false);

    /// <param name="Scheme">The new scheme. By default, the one in force on each date, or on <paramref name="SchemeOf"/>.</param>
    /// <param name="Confirm">The change in subsidy that was shown. Without it, nothing is recorded.</param>
    /// <inheritdoc cref="TicketRulingRequest" path="/param[@name='Name']"/>
    internal sealed record RepricingRequest(
        DateOnly From, DateOnly Until, Scheme? Scheme = null, DateOnly? SchemeOf = null, decimal? Confirm = null, string? Reason = null,
        string? Name = null);
}
