using System.Security.Claims;
using CwPipeline.Core.Settlement;
using CwPipeline.Domain;
using CwPipeline.Nights.Settlement;
using CwPipeline.Platform;
using CwPipeline.Platform.Access;
using CwPipeline.Platform.Web;
using CwPipeline.Reporting.Localization;
using CwPipeline.Reporting.Statements;
using CwPipeline.WebConsole.Views;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace CwPipeline.WebConsole.Routes;

/// <summary>Tickets, rulings on them, statements and periods. Where no dates are named, they are the open period's.</summary>
internal static class SettlementRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        var read = api.MapGroup("").WithTags("Settlement").AllowRoles(AllowedRoles.Staff);
        read.MapGet("/statements", Totals).AllowCarriers().WithSummary("Each carrier's and facility's totals");
        read.MapGet("/periods", Periods).AllowCarriers().WithSummary("The open period and the closed ones, newest first");
        var large = read.MapGroup("").RequireRateLimiting(RateLimits.OneAtATime);
        large.MapGet("/tickets", Tickets).AllowCarriers().WithSummary("Where each ticket stands. Held ones are listed whatever their period");
        large.MapGet("/statements/{format}", File).AllowCarriers().Produces<Stream>(contentType: "text/html")
            .WithSummary("One carrier's or facility's statement, as html or xlsx");
        large.MapGet("/outcome", Outcome).WithSummary("Each date's orders beside what its tickets show");
        var write = api.MapGroup("").WithTags("Settlement").AllowRoles(AccessRole.Approver);
        write.MapPost("/tickets/rulings", Rule).WithSummary("Release or reject tickets");
        write.MapPost("/periods", Close).WithSummary("Close the dates up to one, for good, and put them in the audit trail");
    }

    /// <param name="status">paid, held or rejected.</param>
    /// <param name="search">Part of a ticket's number, truck or site.</param>
    private static async Task<Page<TicketView>> Tickets(
        [AsParameters] Paging paging, DateOnly? from, DateOnly? until, string? status, string? search, ClaimsPrincipal user, LedgerRepository ledger,
        LedgerQueries queries)
    {
        TicketStatus? wanted = status is null ? null
            : Enum.GetValues<TicketStatus>().Cast<TicketStatus?>()
                .FirstOrDefault(each => $"{each}".Equals(status, StringComparison.OrdinalIgnoreCase))
                ?? throw new BadInputException("status must be paid, held or rejected");
        var dates = wanted == TicketStatus.Held && from is null && until is null ? DateRange.All : (await ledger.Index()).Between(from, until);
        var found = (dates is null ? [] : await queries.Tickets(dates, wanted))
            .Where(row => (user.Carrier() is null || row.Entry.Carrier == user.Carrier()) && Matches(row.Entry.Ticket));
        return await paging.Of(found).Select(row => Task.FromResult(TicketView.Of(row.Date, row.Entry)));

        bool Matches(Ticket ticket) => search is null
            || new[] { ticket.Number, ticket.Truck, ticket.Site }.Any(text => text.Contains(search, StringComparison.OrdinalIgnoreCase));
    }

    private static async Task<StatementsView> Totals(
        DateOnly? from, DateOnly? until, ClaimsPrincipal user, LedgerRepository ledger, PeriodService periods)
    {
        var index = await ledger.Index();
        var dates = index.Between(from, until);
        var parties = dates is null ? [] : (await periods.Totals(index.BookedIn(dates))).FindAll(total => user.MaySee(total.Party));
        return new StatementsView(
            dates?.From, dates?.Until, dates?.Until < index.FirstOpenDate, PeriodService.Whole(parties), parties,
            user.Carrier() is null ? index.HeldIn(DateRange.All) : null);
    }

    /// <param name="carrier">Leave it out, with the facility, for the fleets that name no carrier, or with a carrier's token for its own.</param>
    /// <param name="lang">en or zh. By default, the scenario's language.</param>
    private static async Task<IResult> File(
        string format, DateOnly? from, DateOnly? until, string? carrier, string? facility, string? lang, ClaimsPrincipal user,
        LedgerRepository ledger, StatementBuilder statements)
    {
        var party = facility is null ? new Party(PartyKind.Carrier, carrier ?? user.Carrier() ?? "") : new Party(PartyKind.Facility, facility);
        var index = user.MaySee(party) ? await ledger.Index() : throw new ForbiddenException("a carrier's token can read only its own statement");
        if (format is not ("html" or "xlsx") || index.Between(from, until) is not { } dates
            || (await statements.For(index, dates)).Find(each => each.Party == party) is not { } statement)
        {
            throw new NotFoundException("there is no such statement");
        }

        var words = Localizer.For(lang ?? statement.Settings.Language);
        return RunRoutes.ToResult(format == "html" ? new StatementPage(statement, words).Write() : await StatementWorkbook.Write(statement, words));
    }

    private static async Task<Page<PeriodView>> Periods([AsParameters] Paging paging, ClaimsPrincipal user, PeriodService periods) => paging.Of(
        (await periods.All()).AsEnumerable().Reverse().Select(period => PeriodView.Of(period, isForCarrier: user.Carrier() is not null)));

    private static async Task<OutcomeView> Outcome(DateOnly? from, DateOnly? until, LedgerRepository ledger, LedgerQueries queries) =>
        (await ledger.Index()).Between(from, until) is { } dates ? new(dates.From, dates.Until, await queries.Outcomes(dates)) : new(null, null, []);

    private static async Task<RulingResult> Rule(TicketRulingRequest request, ClaimsPrincipal user, SettlementService settlement) => new(
        (await settlement.Rule(request.References, request.Release, user.Identity!.Name ?? request.Name, request.Reason, request.Fleet))
        .Sum(posting => posting.Change().Subsidy));

    private static async Task<PeriodView> Close(ClosingRequest request, ClaimsPrincipal user, PeriodService periods)
    {
        var closing = await periods.Close(request.Until, user.Identity!.Name ?? request.Name);
        return PeriodView.Of((await periods.All())[closing.Number - 1], isForCarrier: false);
    }

    private static bool MaySee(this ClaimsPrincipal user, Party party) =>
        user.Carrier() is not { } carrier || party == new Party(PartyKind.Carrier, carrier);

    /// <param name="Name">Who is deciding. Used only until access tokens are set up; after that, the token's name is recorded.</param>
    /// <param name="Fleet">The fleet of any truck that is in none.</param>
    internal sealed record TicketRulingRequest(
        IReadOnlyList<string> References, bool Release, string Reason, string? Name = null, string? Fleet = null);

    /// <param name="SubsidyChange">Net of any change in diesel charges.</param>
    internal sealed record RulingResult(decimal SubsidyChange);

    /// <inheritdoc cref="TicketRulingRequest" path="/param[@name='Name']"/>
    internal sealed record ClosingRequest(DateOnly Until, string? Name = null);
}
