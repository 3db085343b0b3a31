using System.Security.Claims;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Nights.Setups;
using CwPipeline.Nights.Tariffs;
using CwPipeline.Platform;
using CwPipeline.Platform.Access;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Web;
using CwPipeline.Reporting.Tariffs;
using CwPipeline.WebConsole.Views;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using static CwPipeline.WebConsole.Routes.DecisionRoutes;

namespace CwPipeline.WebConsole.Routes;

/// <summary>Weekly and monthly tariffs, from proposal to notice.</summary>
internal static class TariffRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        var read = api.MapGroup("/tariffs").WithTags("Tariffs").AllowRoles(AllowedRoles.Staff);
        read.MapGet("", List).AllowCarriers().WithSummary("Proposed and approved tariffs, newest first");
        read.MapGet("/{run}", async (Guid run, RunRepository runs, TariffViews views) => await views.Detail(await runs.GetOrNotFound(run)))
            .WithSummary("A tariff's rates, forecast and proof, and how it is doing");
        read.MapGet("/{run}/notice", Notice).AllowCarriers().Produces<Stream>(contentType: "text/html")
            .WithSummary("An approved tariff's notice, to print in Chinese and English");

        // These need no rate limit of their own, since only a few tariffs may be under way at once.
        var write = api.MapGroup("/tariffs").WithTags("Tariffs").AllowRoles(AccessRole.Approver);
        write.MapPost("", Design).WithSummary("Design a tariff from the latest feeds, ahead of the schedule");
        write.MapPost("/{run}/alternatives", Judge).WithSummary("Propose a scheme of the office's own, and judge it on the same days");
        write.MapPost("/{run}/ruling", Rule).WithSummary("Approve or reject a tariff");
    }

    /// <summary>A carrier learns of a tariff only once it is published, and never who decided it or why.</summary>
    private static async Task<Page<TariffView>> List([AsParameters] Paging paging, ClaimsPrincipal user, TariffViews views) => paging.Of(
        user.Carrier() is null ? await views.All() : (await views.All()).Where(tariff => tariff.InForceFrom is not null)
            .Select(tariff => new TariffView(
                tariff.RunId, tariff.From, tariff.Status, tariff.InForceFrom, false, null, null, null, tariff.ReplacedBy)));

    private static async Task<IResult> Notice(Guid run, ClaimsPrincipal user, TariffRepository tariffs, TariffViews views, SetupRepository setups)
    {
        if ((await tariffs.All()).Find(tariff => tariff.Run.Id == run)?.InForceFrom is null)
        {
            throw new NotFoundException("there is no such approved tariff");
        }

        var (approved, scheme, city) = await views.Load(run);
        return RunRoutes.ToResult(TariffNotice.Write(await scheme.For(user, setups), city, await views.NoticeDatesOf(approved, city), run));
    }

    /// <param name="from">Its first date. By default, that of the latest period that is due.</param>
    private static async Task<Accepted<StartedRun>> Design(DateOnly? from, ClaimsPrincipal user, TariffStarter starter, Outbox outbox) =>
        await StartedRun.Send((await starter.Design(Guid.CreateVersion7(), from, user.Identity!.Name))!, outbox, "tariffs");

    private static async Task<Accepted<StartedRun>> Judge(
        Guid run, Scheme scheme, ClaimsPrincipal user, TariffViews views, TariffStarter starter, Outbox outbox)
    {
        var (like, _, city) = await views.Load(run);
        if (scheme.Fees.Contains(null) || scheme.Bonuses.Contains(null) || scheme.Charges.Contains(null))
        {
            throw new BadInputException("a fee, bonus or charge is null");
        }

        return scheme.Fees.Select(fee => fee.Material).Except(city.Materials()).FirstOrDefault() is { } unknown
            ? throw new BadInputException($"the days hold no '{unknown}'; their materials are {string.Join(", ", city.Materials())}")
            : await StartedRun.Send(await starter.Judge(like, scheme, city, user.Identity!.Name), outbox, "tariffs");
    }

    private static async Task<RulingView> Rule(
        Guid run, RulingRequest request, ClaimsPrincipal user, TariffViews views, TariffApprovalService approvals)
    {
        var (_, scheme, city) = await views.Load(run);
        return RulingView.Of(
            await approvals.Decide(
                run, request.Approve, user.Identity!.Name ?? request.Name, request.Reason,
                (now, first) => TariffNotice.Write(scheme, city, new NoticeDates(city.Settings.DateAt(now), first), run)),
            reissue: null);
    }
}
