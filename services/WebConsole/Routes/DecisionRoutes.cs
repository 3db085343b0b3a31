using System.Security.Claims;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Nights.Approval;
using CwPipeline.Nights.Settlement;
using CwPipeline.Nights.Setups;
using CwPipeline.Platform.Access;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Web;
using CwPipeline.Reporting.Audit;
using CwPipeline.Reporting.Views;
using CwPipeline.WebConsole.Views;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace CwPipeline.WebConsole.Routes;

/// <summary>Schemes, their approval, and the audit trail.</summary>
internal static class DecisionRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        var fees = api.MapGroup("").WithTags("Fees").AllowRoles(AllowedRoles.Staff);
        fees.MapGet("/scheme", InForce).AllowCarriers().WithSummary("The scheme in force on a date, or by default today, with those to come");
        fees.MapGet("/runs/{run}/scheme", Sheet).WithSummary("A run's scheme, or the one that it proposes, with its effect and who is paid");
        fees.MapPost("/runs/{run}/ruling", Rule).AllowRoles(AccessRole.Approver).WithSummary("Approve or reject the scheme that a run proposes");

        var trail = api.MapGroup("/decisions").WithTags("Audit").AllowRoles(AccessRole.Approver, AccessRole.Auditor);
        trail.MapGet("", async ([AsParameters] Paging paging, AuditLog log, AuditTrail auditTrail) =>
                await paging.Of((await log.All()).AsEnumerable().Reverse()).Select(auditTrail.RowOf))
            .WithSummary("The audit trail, newest first");
        trail.MapPost("/{number}/verification", Verify).RequireRateLimiting(RateLimits.Costly)
            .WithSummary("Check a decision's documents, plans, prices and bounds, and the chain");
        trail.MapGet("/{number}/export", Export).RequireRateLimiting(RateLimits.Costly).Produces<Stream>(contentType: "application/zip")
            .WithSummary("A decision as a file that cw audit verify checks anywhere");
    }

    private static async Task<InForceView> InForce(
        DateOnly? date, ClaimsPrincipal user, SchemeInForceService schemes, FixedTerms fixedTerms, SetupRepository setups, TimeProvider clock)
    {
        var day = date ?? (await setups.CurrentSettings()).DateAt(clock.GetUtcNow());
        List<UpcomingView> upcoming = [];
        foreach (var (from, next) in date is null ? await schemes.ChangesAfter(day) : [])
        {
            upcoming.Add(new UpcomingView(from, await next.Scheme.For(user, setups), next.DesignedFor, next.RunId, next.TariffFrom));
        }

        // A date that is fixed may have been repriced, or a scheme may have been decided for it too late.
        var (found, city) = (await schemes.InForce(day), await setups.CurrentCity());
        var decided = found?.Scheme ?? Scheme.Market;
        return city is not null && await fixedTerms.SchemeOf(day) is { } own
            && !SchemeInForceService.AdaptToDay(own, city).PricesLike(SchemeInForceService.AdaptToDay(decided, city), city)
            ? new InForceView(day, await own.For(user, setups), null, null, null, upcoming) { IsOwnToDate = true }
            : new InForceView(day, await decided.For(user, setups), found?.DesignedFor, found?.RunId, found?.TariffFrom, upcoming);
    }

    private static async Task<SchemeView> Sheet(Guid run, CheckedDayCache days, ApprovalService approvals, SchemeInForceService schemes)
    {
        var (day, ruling) = (await days.Checked(run), await approvals.Find(run));
        var status = day.Proposal is null ? day.Design is null ? SchemeStatus.Followed : SchemeStatus.Designed
            : ruling is not null ? ruling.IsApproval() ? SchemeStatus.Approved : SchemeStatus.Rejected
            : await approvals.SupersedingNight(run) is null ? SchemeStatus.Proposed : SchemeStatus.Lapsed;
        return new SchemeView(status, ruling is null ? null : RulingView.Of(ruling, null), SchemeSheet.Of(day), await schemes.ReplacementOf(ruling));
    }

    private static async Task<RulingView> Rule(
        Guid run, RulingRequest request, HttpContext http, RunRepository runs, ApprovalService approvals, Outbox outbox)
    {
        var (ruling, reissue) = await approvals.Decide(
            await runs.GetOrNotFound(run), request.Approve, http.User.Identity!.Name ?? request.Name, request.Reason);
        await outbox.Send(reissue);
        return RulingView.Of(ruling, reissue?.RunId);
    }

    private static async Task<Verification> Verify(long number, AuditTrail trail)
    {
        var report = await trail.Verify(number);
        return new Verification(
            report.Faults.Count == 0, report.Faults, report.Decisions[0].DocumentIds.Count, report.Decisions[0].Record?.Figures.Count ?? 0,
            ChainCheck.Head(report.Chain), (report.Decisions[0].Settlement as Closing)?.Total.Loads);
    }

    private static async Task<IResult> Export(long number, AuditTrail trail) =>
        Results.File((await trail.Export(number)).Zip, "application/zip", $"decision-{number}.zip");

    internal enum SchemeStatus
    {
        /// <summary>The orders follow a scheme that was given, or set before.</summary>
        Followed,
        Designed,
        Proposed,
        Approved,
        Rejected,
        Lapsed,
    }

    /// <param name="DesignedFor">The service date for which the scheme was designed. Null for the market fee.</param>
    /// <param name="TariffFrom">When it came into force, if it is a weekly or monthly tariff.</param>
    /// <param name="Upcoming">The schemes that start after today, in order. Empty if a date was asked for.</param>
    internal sealed record InForceView(
        DateOnly Date, Scheme Scheme, DateOnly? DesignedFor, Guid? RunId, DateOnly? TariffFrom, IReadOnlyList<UpcomingView> Upcoming)
    {
        /// <summary>Whether the scheme was fixed for this date alone, and is not the one that a night or a tariff has put into force.</summary>
        public bool IsOwnToDate { get; init; }
    }

    /// <param name="From">Its first date in force.</param>
    internal sealed record UpcomingView(DateOnly From, Scheme Scheme, DateOnly DesignedFor, Guid RunId, DateOnly? TariffFrom);

    /// <param name="ReplacedBy">What has taken over from an approved scheme, or is going to.</param>
    internal sealed record SchemeView(SchemeStatus Status, RulingView? Ruling, SchemeSheet Sheet, Replacement? ReplacedBy)
    {
        public DateOnly? InForceUntil => ReplacedBy?.LastDateOf(Ruling?.InForceFrom);
    }

    /// <param name="Name">Who is deciding. Used only until access tokens are set up; after that, the token's name is recorded.</param>
    internal sealed record RulingRequest(bool Approve, string Reason, string? Name = null);

    /// <param name="ReissueRunId">The run that sends out the orders under the approved scheme, if the shift had not begun.</param>
    internal sealed record RulingView(string By, string Reason, DateOnly? InForceFrom, Guid? ReissueRunId)
    {
        public static RulingView Of(Ruling ruling, Guid? reissue) => new(ruling.By, ruling.Reason, ruling.InForceFrom, reissue);
    }

    /// <param name="Head">The hash of the chain's last row, to save outside the store for later checks.</param>
    /// <param name="Loads">For a closed period, how many were priced again.</param>
    internal sealed record Verification(bool IsSound, IReadOnlyList<string> Faults, int Documents, int Figures, string Head, int? Loads);
}
