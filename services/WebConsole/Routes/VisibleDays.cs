using System.Security.Claims;
using CwPipeline.Core.Verification;
using CwPipeline.Domain;
using CwPipeline.Domain.Networks;
using CwPipeline.Platform.Access;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;
using CwPipeline.Reporting.Views;
using CwPipeline.WebConsole.Views;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace CwPipeline.WebConsole.Routes;

/// <summary>
/// Completed runs as one request's caller may see them: whole, or cut down to one carrier. A route that is open to carriers
/// takes this as a parameter, and never the cache itself.
/// </summary>
internal sealed class VisibleDays(ClaimsPrincipal user, CheckedDayCache days, RunRepository runs, DecisionRepository decisions, DocumentStore store)
{
    public static ValueTask<VisibleDays?> BindAsync(HttpContext http) =>
        ValueTask.FromResult<VisibleDays?>(ActivatorUtilities.CreateInstance<VisibleDays>(http.RequestServices, http.User));

    public async Task<DispatchSchedule> Schedule(Guid run)
    {
        if (user.Carrier() is not { } carrier)
        {
            return await days.Schedule(run);
        }

        try
        {
            return (await days.Schedule((await runs.GetFor(user, run)).Id)).ForCarrier(carrier);
        }
        catch (CheckFailedException)
        {
            // The checker's own message may name any carrier's trucks.
            throw new CheckFailedException("the stored orders fail their check");
        }
    }

    public async Task<CheckedDay> Checked(Guid run) => (await Schedule(run)).Day;

    public async Task<List<SiteDay>> Sites(Guid run) => user.Carrier() is null
        ? await days.Sites(run)
        : SiteDay.Of(await Schedule(run), await store.Get<Network>((await decisions.Of(await runs.Get(run))).NetworkId));
}
