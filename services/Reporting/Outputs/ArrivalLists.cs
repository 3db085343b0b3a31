using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Reporting.Localization;
using CwPipeline.Reporting.Views;

namespace CwPipeline.Reporting.Outputs;

/// <summary>Writes <c>arrivals.html</c>: for each site, a printable list of the trucks to expect.</summary>
internal static class ArrivalLists
{
    /// <param name="sites">By default, all but the depots.</param>
    public static NamedFile Write(DispatchSchedule schedule, Localizer localizer, IReadOnlyList<Site>? sites = null)
    {
        var (day, replan) = (schedule.Day, schedule.Day.Scenario.Replan);
        var page = new HtmlPage(localizer.Translate("Arrivals on {0}", $"{day.Scenario.Date:O}"), localizer.Language)
        {
            Clock = day.Clock,
            IsDense = day.HasDrivers || day.HasCarriers || day.HasBatteries,
        };
        page.Sheets(sites ?? [.. day.Scenario.Sites.Where(site => site.Kind != SiteKind.Depot)], site => schedule.Label(site.Id), site =>
        {
            var (arrivals, isCharger) = (schedule.Arrivals[site.Id].ToList(), site.Kind == SiteKind.Charger);
            page.Paragraph(isCharger
                ? localizer.Translate(
                    "{0} · arrivals: {1} · {2} kWh", $"{day.Scenario.Date:O}", arrivals.Count,
                    Math.Round(arrivals.Sum(arrival => arrival.Leg.KwhAdded ?? 0)))
                : localizer.Translate(
                    "{0} · arrivals: {1} · {2} t in · {3} t out", $"{day.Scenario.Date:O}", arrivals.Count,
                    Math.Round(arrivals.Sum(arrival => arrival.Leg.Tonnes), 3), Math.Round(arrivals.Sum(arrival => arrival.Leg.LoadsTonnes), 3)));
            if (day.ClockChange() is var (before, after))
            {
                page.Notice(localizer.Translate("The clocks change from {0} to {1} during this shift.", before, after));
            }

            if (replan is not null)
            {
                page.Notice(
                    localizer.Translate("Replanned at {0}. This list replaces earlier ones, and new arrivals are marked.", day.Clock(replan.At)));
            }

            page.Table(
                arrivals,
                [
                    new("Arrive", arrival => arrival.Leg.Arrive),
                    new("Truck", arrival => arrival.Truck),
                    new(day.HasDrivers ? "Driver" : "Carrier", DriverAndCarrier, day.HasDrivers || day.HasCarriers),
                    new("From", arrival => schedule.Label(arrival.Leg.From), !isCharger),
                    new("Task", arrival => arrival.Leg.DescribeStop(localizer)),
                    new("Charge left", arrival => arrival.Leg.DescribeCharge(), isCharger),
                ],
                localizer,
                arrival => OrderSheets.RowClassOf(arrival.Leg, replan?.At));
        });
        return page.ToFile("arrivals.html");
    }

    /// <summary>They share a column, so that the list fits a phone.</summary>
    private static string DriverAndCarrier(Arrival arrival) => string.Join(" · ", new[] { arrival.Driver, arrival.Carrier }.OfType<string>());
}
