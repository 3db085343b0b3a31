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
        var page = new HtmlPage(localizer.Translate("Arrivals on {0}", $"{day.Scenario.Date:O}"), localizer.Language);
        page.Sheets(sites ?? [.. day.Scenario.Sites.Where(site => site.Kind != SiteKind.Depot)], site => schedule.Label(site.Id), site =>
        {
            var arrivals = schedule.Arrivals[site.Id].ToList();
            page.Paragraph(localizer.Translate(
                "{0} · arrivals: {1} · {2} t in · {3} t out", $"{day.Scenario.Date:O}", arrivals.Count,
                Math.Round(arrivals.Sum(arrival => arrival.Leg.Tonnes), 3), Math.Round(arrivals.Sum(arrival => arrival.Leg.LoadsTonnes), 3)));
            if (replan is not null)
            {
                page.Notice(
                    localizer.Translate("Replanned at {0}. This list replaces earlier ones, and new arrivals are marked.", day.Clock(replan.At)));
            }

            page.Table(
                [localizer.Translate("Arrive"), localizer.Translate("Truck"), localizer.Translate("From"), localizer.Translate("Task")],
                arrivals.Select(object?[] (arrival) =>
                    [arrival.Leg.Arrive, arrival.Truck, schedule.Label(arrival.Leg.From), arrival.Leg.DescribeTask(localizer)]),
                at => OrderSheets.RowClassOf(arrivals[at].Leg, replan?.At));
        });
        return page.ToFile("arrivals.html");
    }
}
