using System.Security.Claims;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Nights.Settlement;
using CwPipeline.Nights.Setups;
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

/// <summary>Statements, periods and their payment. Where no dates are named, they are the open period's.</summary>
internal static class StatementRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        var read = api.MapGroup("").WithTags("Settlement").AllowRoles(AllowedRoles.Staff);
        read.MapGet("/statements", Totals).AllowCarriers().WithSummary("Each carrier's and facility's totals, and who pays whom");
        read.MapGet("/periods", Periods).AllowCarriers().WithSummary("The open period and the closed ones, newest first");
        var large = read.MapGroup("").RequireRateLimiting(RateLimits.OneAtATime);
        large.MapGet("/statements/{format}", File).AllowCarriers().Produces<Stream>(contentType: "text/html")
            .WithSummary("One carrier's or facility's statement, as html or xlsx");
        large.MapGet("/accounts", Accounts).Produces<Stream>(contentType: "text/csv").WithSummary("Every payment that the statements call for");
        large.MapGet("/outcome", Outcome).WithSummary("Each date's orders beside what its tickets show");
        var write = api.MapGroup("").WithTags("Settlement").AllowRoles(AccessRole.Approver);
        write.MapPost("/periods", Close).WithSummary("Close the dates up to one, for good, and put them in the audit trail");
        write.MapPost("/payments", Pay).WithSummary("Record a payment on a closed period's statement");
        write.MapPost("/payments/{number}/withdrawal", Withdraw).WithSummary("Take back a payment that was recorded by mistake");
    }

    private static async Task<StatementsView> Totals(
        DateOnly? from, DateOnly? until, ClaimsPrincipal user, LedgerRepository ledger, PeriodService periods, PaymentService payments,
        SetupRepository setups, TimeProvider clock)
    {
        var index = await ledger.Index();
        var dates = index.Between(from, until);
        var parties = dates is null ? [] : (await periods.Totals(index, dates)).FindAll(total => user.MaySee(total.Party));
        var period = dates is null ? null : index.ClosingOf(dates)?.Number;
        var balances = period is null ? [] : (await payments.Balances()).FindAll(balance => balance.Period == period);
        return new StatementsView(
            dates?.From, dates?.Until, dates?.Until < index.FirstOpenDate, period, PartyTotal.Whole(parties),
            parties.ConvertAll(total => PartyView.Of(total, balances.Find(balance => balance.Party == total.Party))),
            user.Carrier() is null ? index.HeldIn(DateRange.All) : null,
            (await setups.CurrentSettings()).DateAt(clock.GetUtcNow()));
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

    private static async Task<IResult> Accounts(DateOnly? from, DateOnly? until, LedgerRepository ledger, StatementBuilder statements)
    {
        var index = await ledger.Index();
        return RunRoutes.ToResult(AccountsFile.Of(index.Between(from, until) is { } dates ? await statements.For(index, dates) : []));
    }

    private static async Task<Page<PeriodView>> Periods(
        [AsParameters] Paging paging, ClaimsPrincipal user, PeriodService periods, PaymentService payments) =>
        paging.Of((await Views(user, periods, payments)).Reverse());

    private static async Task<IEnumerable<PeriodView>> Views(ClaimsPrincipal user, PeriodService periods, PaymentService payments)
    {
        var unpaid = (await payments.Balances()).Where(balance => balance.Outstanding != 0 && user.MaySee(balance.Party))
            .ToLookup(each => each.Period);
        return (await periods.All()).Select(period => PeriodView.Of(period, unpaid[period.Number].Count(), isForCarrier: user.Carrier() is not null));
    }

    private static async Task<OutcomeView> Outcome(DateOnly? from, DateOnly? until, LedgerRepository ledger, LedgerQueries queries) =>
        (await ledger.Index()).Between(from, until) is { } dates ? new(dates.From, dates.Until, await queries.Outcomes(dates)) : new(null, null, []);

    private static async Task<PeriodView> Close(ClosingRequest request, ClaimsPrincipal user, PeriodService periods, PaymentService payments)
    {
        var closing = await periods.Close(
            request.Until, user.Identity!.Name ?? request.Name, new SeenPeriod(request.From, request.Subsidy, request.Loads, request.Fees));
        return (await Views(user, periods, payments)).ElementAt(closing.Number - 1);
    }

    private static async Task<PaymentReceipt> Pay(PaymentRequest request, ClaimsPrincipal user, PaymentService payments)
    {
        var balance = await payments.Record(
            request.Period, request.Party, request.Amount, request.PaidOn, request.Reference, user.Identity!.Name ?? request.Name);
        return new PaymentReceipt(balance.Payments[^1].Number, balance.Outstanding);
    }

    private static async Task<PaymentReceipt> Withdraw(int number, WithdrawalRequest request, ClaimsPrincipal user, PaymentService payments) =>
        new(number, (await payments.Withdraw(number, user.Identity!.Name ?? request.Name, request.Reason)).Outstanding);

    private static bool MaySee(this ClaimsPrincipal user, Party party) =>
        user.Carrier() is not { } carrier || party == new Party(PartyKind.Carrier, carrier);

    /// <param name="From">With the subsidy, the loads and the fees: what was seen. The closing is refused if any that is given differs.</param>
    /// <param name="Name">Who is deciding. Used only until access tokens are set up; after that, the token's name is recorded.</param>
    internal sealed record ClosingRequest(
        DateOnly Until, DateOnly? From = null, decimal? Subsidy = null, int? Loads = null, decimal? Fees = null, string? Name = null);

    /// <param name="Amount">Above 0, whoever paid. It may be a part of what is outstanding.</param>
    /// <param name="PaidOn">By default, today.</param>
    internal sealed record PaymentRequest(int Period, Party Party, decimal Amount, string Reference, DateOnly? PaidOn = null, string? Name = null);

    internal sealed record WithdrawalRequest(string Reason, string? Name = null);

    /// <param name="Outstanding">Negative if the party owes it.</param>
    internal sealed record PaymentReceipt(int Number, decimal Outstanding);
}
