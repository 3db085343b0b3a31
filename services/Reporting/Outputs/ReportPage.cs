using CwPipeline.Core.Verification;
using CwPipeline.Domain;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Reporting.Views;

namespace CwPipeline.Reporting.Outputs;

/// <summary>Writes <c>report.html</c>: the day's summary, charts, map and tables.</summary>
internal static class ReportPage
{
    public static NamedFile Write(DispatchSchedule schedule)
    {
        var day = schedule.Day;
        var page = new HtmlPage($"Construction waste plan for {day.Scenario.Date:O}") { IsDense = day.HasBatteries || day.Bans.Count > 0 };
        var (figures, sheet) = (day.Dispatch.Figures, SchemeSheet.Of(day));
        page.Tiles(
            ("Hauled", $"{figures.TonnesHauled:N0} t"), ("Trucks out", $"{figures.Trucks.Values.Sum():N0}"), ("Pollution", $"{figures.Pollution:N0}"),
            ("Subsidy", $"{figures.Subsidy:N0}"), (figures.Carriers.Count > 1 ? "Carriers' profit" : "Carrier's profit", $"{figures.Profit:N0}"));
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

        AddRules(page, day);
        AddMap(page, day);
        AddWork(page, day);
        AddBatteries(page, day);
        AddScheme(page, sheet, isProposed: day.Proposal is not null);
        AddFigures(page, day);
        AddCarriers(page, day);
        AddSites(page, schedule);
        return page.ToFile("report.html");
    }

    private static void AddFigures(HtmlPage page, CheckedDay day)
    {
        (string, Func<CheckedPlan, object?>)[] gridRows =
        [
            ("Electricity, kWh", plan => plan.Figures.Kwh),
            ("CO₂ from the grid, kg", plan => plan.Figures.Kwh * day.Scenario.Settings.Co2PerKwh),
            ("Grid pollution", plan => plan.Figures.GridPollution),
        ];
        (string, Func<CheckedPlan, object?>)[] chargeRows = [("Diesel charges", plan => plan.Figures.Charges)];
        (string Name, Func<CheckedPlan, object?> Of)[] rows =
        [
            ("Haul revenue", plan => plan.Figures.Revenue),
            ("Haul bonuses", plan => plan.Figures.Bonuses),
            ("Fixed cost", plan => plan.Figures.FixedCost),
            ("Driving cost", plan => plan.Figures.DrivingCost),
            ("Treatment fees", plan => plan.Figures.Fees),
            .. day.Scenario.Settings.MaxDieselCharge > 0 ? chargeRows : [],
            ("Profit", plan => plan.Figures.Profit),
            ("Proven limit on profit", plan => plan.ProfitBound),
            ("Subsidy", plan => plan.Figures.Subsidy),
            ("Diesel, litres", plan => plan.Figures.DieselLitres),
            ("CO₂ from diesel, kg", plan => plan.Figures.DieselLitres * day.Scenario.Settings.Emissions.Co2PerLitre),
            .. day.CountsKwh ? gridRows : [],
            ("Treatment pollution", plan => plan.Figures.TreatmentPollution),
            ("Pollution", plan => plan.Figures.Pollution),
            .. day.Scenario.Fleets.Select((string, Func<CheckedPlan, object?>) (fleet) =>
                ($"Trucks: {fleet.Id}", plan => plan.Figures.Trucks[fleet.Id])),
        ];
        page.Heading("Money and pollution");
        page.Table(
            day.Compared is null ? ["", "Orders"] : ["", "At the market fee", "Under the scheme", "Orders"],
            rows.Select(object?[] (row) => [row.Name, .. day.Plans.Select(plan => row.Of(plan.Plan))]));
    }

    private static void AddRules(HtmlPage page, CheckedDay day)
    {
        if (RuleText.InForce(day).ToList() is [_, ..] lines)
        {
            page.Heading("Rules in force");
            lines.ForEach(page.Paragraph);
        }
    }

    private static void AddBatteries(HtmlPage page, CheckedDay day)
    {
        if (BatteryUse.Of(day) is [_, ..] fleets)
        {
            page.Heading("Batteries");
            page.Paragraph($"Trucks leave full, and keep a reserve of {100 * day.Scenario.Settings.BatteryReserve:0.#}%.");
            page.Table(["Fleet", "Battery, kWh", "Lowest, kWh", "Lowest, %", "Charging stops", "Charged, kWh"], fleets.Select(object?[] (use) =>
                [use.Fleet, use.BatteryKwh, use.LowestKwh, use.LowestPercent, use.ChargingStops, use.ChargedKwh]));
        }
    }

    private static void AddCarriers(HtmlPage page, CheckedDay day)
    {
        if (CarrierShare.Of(day.Dispatch.Figures) is [_, ..] carriers)
        {
            var atMarketFee = day.Compared?.Baseline.Figures.Carriers;
            page.Heading("The orders, by carrier");
            page.Table(carriers,
            [
                new("Carrier", share => share.NameOr("No carrier")), new("Trucks out", share => share.Trucks),
                new("Hauled, t", share => share.HauledTonnes), new("Pollution", share => share.Pollution), new("Treatment fees", share => share.Fees),
                new("Subsidy", share => share.Subsidy), new("Profit", share => share.Profit),
                new("Profit at the market fee", share => atMarketFee![share.Carrier].Profit, atMarketFee is not null),
            ]);
        }
    }

    private static void AddMap(HtmlPage page, CheckedDay day)
    {
        var map = FlowMap.Of(day);
        page.Heading("Where waste and trucks go");
        page.Paragraph("A wider arc carries more, and each bends to its right." +
            (map.IsSchematic ? " Some sites have no coordinates, so all are placed by their road distances, and north is unknown." : ""));
        page.Figure(new MapDrawing("Waste", map, ("Tonnes", "#8a5a2b", flow => flow.Tonnes)));
        page.Figure(
            new MapDrawing("Trips", map, ("Diesel", "#5b6670", flow => flow.DieselTrips), ("Electric", "#0891b2", flow => flow.ElectricTrips)));
    }

    private static void AddWork(HtmlPage page, CheckedDay day)
    {
        var loads = day.Dispatch.Plan.Orders.Where(order => order.Tonnes > 0).ToList();
        if (loads.Count > 0)
        {
            page.Heading("The day's work");
            var hours = loads.OrderBy(load => load.Arrive).GroupBy(load => $"{day.Local(load.Arrive):dd HH}");
            page.Figure(new BarChart("Tonnes delivered, by hour", [.. hours.Select(hour => ($"{hour.Key[3..]}:00", hour.Sum(load => load.Tonnes)))]));
            var receivers = loads.GroupBy(load => load.To).Select(site => (site.Key, Tonnes: Tonnes(site))).OrderByDescending(site => site.Tonnes);
            page.Figure(new BarChart("Tonnes received, at the busiest sites", [.. receivers.Take(10)]));
        }
    }

    private static void AddScheme(HtmlPage page, SchemeSheet sheet, bool isProposed)
    {
        if (sheet.Effect is { } effect)
        {
            page.Heading(isProposed ? "What the proposed scheme would do" : "What the scheme does");
            page.Figure(new BarChart("Pollution",
            [
                ("At the market fee", effect.AtMarketFee.Pollution), ("Under the scheme", effect.UnderScheme.Pollution),
                ("With clean orders", effect.Orders.Pollution), ("Proven floor", Math.Floor(effect.PollutionBound)),
            ]));
            if (effect.TradeOff.Count > 1)
            {
                page.Figure(LineChart.TradeOff(effect.TradeOff, effect.Value.Frontier));
            }
        }

        if (sheet.Fees.Count > 0)
        {
            page.Heading(isProposed ? "Proposed fees per tonne" : "Treatment fees per tonne");
            page.Table(["Facility", "Fleet", "Material", "Market fee", "Fee", "Tonnes", "Subsidy"], sheet.Fees.Select(object?[] (fee) =>
                [fee.Facility, fee.Fleet, fee.Material, fee.MarketFee, fee.Fee, fee.Tonnes, fee.Subsidy]));
        }

        if (sheet.Bonuses.Count > 0)
        {
            page.Heading(isProposed ? "Proposed haul bonuses" : "Haul bonuses");
            page.Table(["Fleet", "Per loaded km", "Loaded km", "Subsidy"], sheet.Bonuses.Select(object?[] (bonus) =>
                [bonus.Fleet, bonus.PerLoadedKm, bonus.LoadedKm, bonus.PerLoadedKm * bonus.LoadedKm]));
        }

        if (sheet.Charges.Count > 0)
        {
            page.Heading(isProposed ? "Proposed diesel charges" : "Diesel charges");
            page.Table(["Fleet", "Per km", "Km", "Charged"], sheet.Charges.Select(object?[] (charge) =>
                [charge.Fleet, charge.PerKm, charge.Km, charge.PerKm * charge.Km]));
        }
    }

    private static void AddSites(HtmlPage page, DispatchSchedule schedule)
    {
        var (day, orders) = (schedule.Day, schedule.Day.Dispatch.Plan.Orders);
        var hasChargers = day.Scenario.Sites.Any(site => site.Kind == SiteKind.Charger);
        var (arriving, leaving) = (orders.ToLookup(order => order.To), orders.ToLookup(order => order.From));
        var demanded = day.Scenario.Demand.ToLookup(row => row.Site, row => row.Tonnes);
        page.Heading("Sites");
        page.Table(day.Scenario.Sites,
        [
            new("Site", site => site.Name is null ? site.Id : $"{site.Id} {site.Name}"),
            new("Kind", site => site.Kind),
            new("Zones", site => string.Join(' ', site.Zones), day.Scenario.Sites.Any(site => site.Zones.Count > 0)),
            new("Demand, t", site => demanded.Contains(site.Id) ? demanded[site.Id].Sum() : null),
            new("Shipped, t", site => Tonnes(leaving[site.Id])),
            new("Received, t", site => Tonnes(arriving[site.Id])),
            new("Arrivals", site => arriving[site.Id].Count()),
            new("Charged, kWh", site => AtCharger(site, leg => leg.KwhAdded ?? 0), hasChargers),
            new("Charger use, %", site => 100 * AtCharger(site, ServiceMinutes) / BayMinutes(site), hasChargers),
        ]);

        double? AtCharger(Site site, Func<TruckLeg, double> amount) =>
            site.Kind == SiteKind.Charger ? schedule.Arrivals[site.Id].Sum(arrival => amount(arrival.Leg)) : null;

        double ServiceMinutes(TruckLeg leg) => (leg.ServiceEnds - leg.Arrive)?.TotalMinutes ?? day.Scenario.Settings.IntervalMinutes;

        double BayMinutes(Site site) => Math.Max(1, site.TrucksPerInterval) * day.Scenario.Settings.ShiftHours * 60;
    }

    private static double Tonnes(IEnumerable<Order> orders) => orders.Sum(order => order.Tonnes);
}
