using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Reporting.Localization;
using CwPipeline.Reporting.Views;

namespace CwPipeline.Reporting.Outputs;

/// <summary>One list for each gate.</summary>
internal static class ArrivalLists
{
    /// <param name="sites">By default, all but the depots.</param>
    public static NamedFile Write(DispatchSchedule rota, Localizer say, IReadOnlyList<Site>? sites = null)
    {
        var (day, replan) = (rota.Day, rota.Day.Scenario.Replan);
        var page = new HtmlPage(say.Translate("Arrivals on {0}", $"{day.Scenario.Date:O}"), say.Language);
        page.Sheets(sites ?? [.. day.Scenario.Sites.Where(site => site.Kind != SiteKind.Depot)], site => rota.Label(site.Id), site =>
        {
            var arrivals = rota.Arrivals[site.Id].ToList();
            page.Paragraph(say.Translate(
                "{0} · arrivals: {1} · {2} t in · {3} t out", $"{day.Scenario.Date:O}", arrivals.Count,
                Math.Round(arrivals.Sum(arrival => arrival.Leg.Tonnes), 3), Math.Round(arrivals.Sum(arrival => arrival.Leg.LoadsTonnes), 3)));
            if (replan is not null)
            {
                page.Notice(say.Translate("Replanned at {0}. This list replaces earlier ones, and new arrivals are marked.", day.Clock(replan.At)));
            }

            page.Table(
                [say.Translate("Arrive"), say.Translate("Truck"), say.Translate("From"), say.Translate("Task")],
                arrivals.Select(object?[] (arrival) => [arrival.Leg.Arrive, arrival.Truck, rota.Label(arrival.Leg.From), arrival.Leg.Task(say)]),
                at => OrderSheets.StyleOf(arrivals[at].Leg, replan?.At));
        });
        return page.ToFile("arrivals.html");
    }
}
