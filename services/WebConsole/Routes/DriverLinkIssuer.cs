using CwPipeline.Domain.Scenarios;
using CwPipeline.Nights;
using CwPipeline.Nights.Drivers;
using CwPipeline.Platform.Access;
using CwPipeline.Reporting.Views;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace CwPipeline.WebConsole.Routes;

/// <summary>
/// Drivers' links as one request's caller may have them. Only a dispatcher gets any, and only from orders that are in force: in replaced
/// ones, a truck may have been another carrier's.
/// </summary>
internal sealed class DriverLinkIssuer(
    HttpContext http, DriverLinkSigner signer, NightRepository nights, DriverReportRepository reports, ConsoleOptions options, TimeProvider clock)
{
    public static ValueTask<DriverLinkIssuer?> BindAsync(HttpContext http) =>
        ValueTask.FromResult<DriverLinkIssuer?>(ActivatorUtilities.CreateInstance<DriverLinkIssuer>(http.RequestServices, http));

    public async Task<bool> MayIssue(Guid run, Scenario day) => http.User.Roles().Contains(AccessRole.Dispatcher)
        && clock.GetUtcNow() < DriverReportService.LinksExpireAt(day) && await nights.RunInForce(day.Date) == run;

    /// <param name="trucks">Trucks of the schedule, which must be the one that the caller may see.</param>
    /// <returns>By truck. Empty for a study, for replaced orders and for a day whose links have expired.</returns>
    public async Task<Dictionary<string, string>> For(Guid run, DispatchSchedule schedule, IEnumerable<TruckDay> trucks) =>
        await MayIssue(run, schedule.Day.Scenario) ? await Sign(schedule.Day.Scenario.Date, trucks) : [];

    /// <summary>The same, for a caller that has asked <see cref="MayIssue"/>.</summary>
    public async Task<Dictionary<string, string>> Sign(DateOnly date, IEnumerable<TruckDay> trucks)
    {
        var revocations = await reports.Revocations(date);
        var address = options.PublicUrl?.TrimEnd('/') ?? $"{http.Request.Scheme}://{http.Request.Host}";
        Dictionary<string, string> links = [];
        foreach (var truck in trucks)
        {
            var link = new DriverLink(date, truck.Truck, revocations[truck.Truck].Count());

            // A browser never sends the fragment, so the token stays out of every proxy's log.
            links[truck.Truck] = $"{address}/driver.html#{await signer.Sign(link)}";
        }

        return links;
    }
}
