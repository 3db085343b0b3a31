using CwPipeline.Domain.Plans;
using CwPipeline.Platform.Files;

namespace CwPipeline.Reporting.Outputs;

internal static class ReportPage
{
    public static NamedFile Write(CheckedDay day)
    {
        var page = new HtmlPage($"Construction waste plan for {day.Scenario.Date:O}");
        foreach (var sentence in Synopsis.Sentences(day))
        {
            page.Paragraph(sentence);
        }

        if (day.Unserved.Count > 0)
        {
            page.Heading("Demand that is not met");
            page.Table(["Site", "Material", "Tonnes", "Reason"],
                day.Unserved.Select(object?[] (row) => [row.Site, row.Material, row.Tonnes, row.Reason]));
        }

        AddFigures(page, day);
        AddScheme(page, day);
        AddTradeOff(page, day);
        AddSites(page, day);
        AddTrucks(page, day);
        return page.ToFile("report.html");
    }

    private static void AddFigures(HtmlPage page, CheckedDay day)
    {
        (string Name, Func<CheckedPlan, object> Of)[] rows =
        [
            ("Haul revenue", plan => plan.Figures.Revenue),
            ("Haul bonuses", plan => plan.Figures.Bonuses),
            ("Fixed cost", plan => plan.Figures.FixedCost),
            ("Driving cost", plan => plan.Figures.DrivingCost),
            ("Treatment fees", plan => plan.Figures.Fees),
            ("Profit", plan => plan.Figures.Profit),
            ("Proven limit on profit", plan => plan.ProfitBound),
            ("Subsidy", plan => plan.Figures.Subsidy),
            ("Diesel, litres", plan => plan.Figures.DieselLitres),
            ("CO₂ from diesel, kg", plan => plan.Figures.DieselLitres * day.Scenario.Settings.Emissions.Co2PerLitre),
            ("Treatment pollution", plan => plan.Figures.TreatmentPollution),
            ("Pollution", plan => plan.Figures.Pollution),
            .. day.Scenario.Fleets.Select((string, Func<CheckedPlan, object>) (fleet) =>
                ($"Trucks: {fleet.Id}", plan => plan.Figures.Trucks[fleet.Id])),
        ];
        page.Heading("Money and pollution");
        page.Table(
            day.Design is null ? ["", "Orders"] : ["", "At the market fee", "Under the scheme", "Orders"],
            rows.Select(object?[] (row) => [row.Name, .. day.Plans.Select(plan => row.Of(plan.Plan))]));
    }

    private static void AddScheme(HtmlPage page, CheckedDay day)
    {
        var delivered = day.Dispatch.Plan.Orders.ToLookup(order => (order.To, order.Fleet, order.Material), order => order.Tonnes);
        if (day.Scheme.Fees.Count > 0)
        {
            page.Heading("Treatment fees per tonne");
            page.Table(["Facility", "Fleet", "Material", "Market fee", "Fee", "Tonnes in the orders"], day.Scheme.Fees.Select(object?[] (fee) =>
            [
                fee.Facility, fee.Fleet, fee.Material, day.Scenario.Settings.MarketFeeOf(fee.Material), fee.PerTonne,
                delivered[(fee.Facility, fee.Fleet, fee.Material)].Sum(),
            ]));
        }

        if (day.Scheme.Bonuses.Any(bonus => bonus.PerLoadedKm > 0))
        {
            page.Heading("Haul bonuses");
            page.Table(["Fleet", "Per loaded km"], day.Scheme.Bonuses.Select(object?[] (bonus) => [bonus.Fleet, bonus.PerLoadedKm]));
        }
    }

    private static void AddTradeOff(HtmlPage page, CheckedDay day)
    {
        if (day.Design?.Chosen.TradeOff is { Count: > 1 } curve)
        {
            page.Heading("What each budget buys");
            page.Paragraph("Each point is the search's forecast for a scheme that it tried. The schemes are in trade-off.csv.");
            page.Chart(new LineChart("Subsidy", "Pollution", [.. curve.Select(point => (point.Subsidy, point.Pollution))]) { IsStepped = true });
            page.Table(["Subsidy", "Pollution"], curve.Select(object?[] (point) => [point.Subsidy, point.Pollution]));
        }
    }

    private static void AddSites(HtmlPage page, CheckedDay day)
    {
        var orders = day.Dispatch.Plan.Orders;
        var (arriving, leaving) = (orders.ToLookup(order => order.To), orders.ToLookup(order => order.From));
        var demanded = day.Scenario.Demand.ToLookup(row => row.Site, row => row.Tonnes);
        page.Heading("Sites");
        page.Table(["Site", "Kind", "Demand, t", "Shipped, t", "Received, t", "Arrivals"], day.Scenario.Sites.Select(object?[] (site) =>
        [
            site.Name is null ? site.Id : $"{site.Id} {site.Name}", site.Kind, demanded.Contains(site.Id) ? demanded[site.Id].Sum() : null,
            Tonnes(leaving[site.Id]), Tonnes(arriving[site.Id]), arriving[site.Id].Count(),
        ]));
    }

    private static void AddTrucks(HtmlPage page, CheckedDay day)
    {
        page.Heading("Each truck's day");
        foreach (var truck in day.Dispatch.Plan.Orders.GroupBy(order => order.Truck))
        {
            var summary = $"{truck.Key}: {Clock(truck.First().Depart)} to {Clock(truck.Last().Arrive)}, {Tonnes(truck):#,0.#} t";
            page.Details(summary, () => page.Table(["Leg", "Depart", "From", "Arrive", "To", "Load"], truck.Select(object?[] (order) =>
            [
                order.Leg, Clock(order.Depart), order.From, Clock(order.Arrive), order.To,
                order.Material is null ? "empty" : $"{order.Tonnes} t {order.Material}",
            ])));
        }

        string Clock(DateTimeOffset time) => $"{day.Local(time):HH:mm}";
    }

    private static double Tonnes(IEnumerable<Order> orders) => orders.Sum(order => order.Tonnes);
}
