using CwPipeline.Core.Verification;
using CwPipeline.Domain;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Reporting.Localization;
using CwPipeline.Reporting.Views;

namespace CwPipeline.Reporting.Outputs;

/// <summary>Writes <c>report.html</c>: the day's summary, charts, map and tables.</summary>
internal sealed class ReportPage(DispatchSchedule schedule, HtmlPage page, Localizer words)
{
    private readonly CheckedDay day = schedule.Day;
    private readonly Units units = new(words, schedule.Day.Scenario.Settings.Currency);

    public static NamedFile Write(DispatchSchedule schedule, Localizer words)
    {
        var day = schedule.Day;
        var page = new HtmlPage(words.Translate("Construction waste plan for {0}", $"{day.Scenario.Date:O}"), words.Language)
        {
            IsDense = day.HasBatteries || day.Bans.Count > 0,
        };
        var report = new ReportPage(schedule, page, words);
        report.AddSummary();
        report.AddUnserved();
        report.AddRules();
        report.AddMap();
        report.AddWork();
        report.AddBatteries();
        report.AddScheme(SchemeSheet.Of(day), isProposed: day.Proposal is not null);
        report.AddFigures();
        report.AddCarriers();
        report.AddSites();
        return page.ToFile("report.html");
    }

    private static double Tonnes(IEnumerable<Order> orders) => orders.Sum(order => order.Tonnes);

    private void AddSummary()
    {
        var figures = day.Dispatch.Figures;
        page.Tiles(
            (words.Translate("Hauled"), words.Translate("{0} t", $"{figures.TonnesHauled:N0}")),
            (words.Translate("Trucks out"), $"{figures.Trucks.Values.Sum():N0}"),
            (units.PollutionTitle("Pollution"), $"{figures.Pollution:N0}"),
            (units.MoneyTitle("Subsidy"), $"{figures.Subsidy:N0}"),
            (units.MoneyTitle(figures.Carriers.Count > 1 ? "Carriers' profit" : "Carrier's profit"), $"{figures.Profit:N0}"));
        foreach (var sentence in Synopsis.Sentences(day))
        {
            page.Paragraph(words.TranslateMessage(sentence));
        }

        page.Paragraph(units.Explanation);
    }

    private void AddUnserved()
    {
        if (day.Unserved.Count > 0)
        {
            Heading("Demand that is not met");
            page.Table(day.Unserved,
            [
                new("Site", row => row.Site), new("Material", row => words.Material(row.Material)), new("Tonnes", row => row.Tonnes),
                new("Reason", row => words.TranslateMessage(row.Reason)),
            ], words);
        }
    }

    private void AddFigures()
    {
        (string, Func<CheckedPlan, object?>)[] gridRows =
        [
            (words.Translate("Electricity, kWh"), plan => plan.Figures.Kwh),
            (words.Translate("CO₂ from the grid, kg"), plan => plan.Figures.Kwh * day.Scenario.Settings.Co2PerKwh),
            (units.PollutionTitle("Grid pollution"), plan => plan.Figures.GridPollution),
        ];
        (string, Func<CheckedPlan, object?>)[] chargeRows = [(units.MoneyTitle("Diesel charges"), plan => plan.Figures.Charges)];
        (string Name, Func<CheckedPlan, object?> Of)[] rows =
        [
            (units.MoneyTitle("Haul revenue"), plan => plan.Figures.Revenue),
            (units.MoneyTitle("Haul bonuses"), plan => plan.Figures.Bonuses),
            (units.MoneyTitle("Fixed cost"), plan => plan.Figures.FixedCost),
            (units.MoneyTitle("Driving cost"), plan => plan.Figures.DrivingCost),
            (units.MoneyTitle("Treatment fees"), plan => plan.Figures.Fees),
            .. day.Scenario.Settings.MaxDieselCharge > 0 ? chargeRows : [],
            (units.MoneyTitle("Profit"), plan => plan.Figures.Profit),
            (units.MoneyTitle("Proven limit on profit"), plan => plan.ProfitBound),
            (units.MoneyTitle("Subsidy"), plan => plan.Figures.Subsidy),
            (words.Translate("Diesel, litres"), plan => plan.Figures.DieselLitres),
            (words.Translate("CO₂ from diesel, kg"), plan => plan.Figures.DieselLitres * day.Scenario.Settings.Emissions.Co2PerLitre),
            .. day.CountsKwh ? gridRows : [],
            (units.PollutionTitle("Treatment pollution"), plan => plan.Figures.TreatmentPollution),
            (units.PollutionTitle("Pollution"), plan => plan.Figures.Pollution),
            .. day.Scenario.Fleets.Select((string, Func<CheckedPlan, object?>) (fleet) =>
                (words.Translate("Trucks: {0}", fleet.Id), plan => plan.Figures.Trucks[fleet.Id])),
        ];
        string[] plans = day.Compared is null ? ["Orders"] : ["At the market fee", "Under the scheme", "Orders"];
        Heading("Money and pollution");
        page.Table(
            ["", .. plans.Select(plan => words.Translate(plan))],
            rows.Select(object?[] (row) => [row.Name, .. day.Plans.Select(plan => row.Of(plan.Plan))]));
    }

    private void AddRules()
    {
        if (RuleText.InForce(day).ToList() is [_, ..] lines)
        {
            Heading("Rules in force");
            lines.ForEach(line => page.Paragraph(words.TranslateMessage(line)));
        }
    }

    private void AddBatteries()
    {
        if (BatteryUse.Of(day) is [_, ..] fleets)
        {
            Heading("Batteries");
            page.Paragraph(words.Translate("Trucks leave full, and keep a reserve of {0}%.", $"{100 * day.Scenario.Settings.BatteryReserve:0.#}"));
            page.Table(fleets,
            [
                new("Fleet", use => use.Fleet), new("Battery, kWh", use => use.BatteryKwh), new("Lowest, kWh", use => use.LowestKwh),
                new("Lowest, %", use => use.LowestPercent), new("Charging stops", use => use.ChargingStops),
                new("Charged, kWh", use => use.ChargedKwh),
            ], words);
        }
    }

    private void AddCarriers()
    {
        if (CarrierShare.Of(day.Dispatch.Figures) is [_, ..] carriers)
        {
            var atMarketFee = day.Compared?.Baseline.Figures.Carriers;
            Heading("The orders, by carrier");
            page.Table(carriers,
            [
                new("Carrier", share => share.NameOr(words.Translate("No carrier"))), new("Trucks out", share => share.Trucks),
                new("Hauled, t", share => share.HauledTonnes), new(units.PollutionTitle("Pollution"), share => share.Pollution),
                new(units.MoneyTitle("Treatment fees"), share => share.Fees), new(units.MoneyTitle("Subsidy"), share => share.Subsidy),
                new(units.MoneyTitle("Profit"), share => share.Profit),
                new(units.MoneyTitle("Profit at the market fee"), share => atMarketFee![share.Carrier].Profit, atMarketFee is not null),
            ], words);
        }
    }

    private void AddMap()
    {
        var map = FlowMap.Of(day);
        var remark = words.Translate("Some sites have no coordinates, so all are placed by their road distances, and north is unknown.");
        Heading("Where waste and trucks go");
        page.Paragraph(words.Translate("A wider arc carries more, and each bends to its right.") + (map.IsSchematic ? $" {remark}" : ""));
        page.Figure(new MapDrawing("Waste", map, ("Tonnes", "#8a5a2b", flow => flow.Tonnes)) { Words = words });
        page.Figure(new MapDrawing("Trips", map, ("Diesel", "#5b6670", flow => flow.DieselTrips), ("Electric", "#0891b2", flow => flow.ElectricTrips))
        {
            Words = words,
        });
    }

    private void AddWork()
    {
        var loads = day.Dispatch.Plan.Orders.Where(order => order.Tonnes > 0).ToList();
        if (loads.Count > 0)
        {
            Heading("The day's work");
            var hours = loads.OrderBy(load => load.Arrive).GroupBy(load => $"{day.Local(load.Arrive):dd HH}");
            page.Figure(new BarChart(
                words.Translate("Tonnes delivered, by hour"), [.. hours.Select(hour => ($"{hour.Key[3..]}:00", hour.Sum(load => load.Tonnes)))]));
            var receivers = loads.GroupBy(load => load.To).Select(site => (site.Key, Tonnes: Tonnes(site))).OrderByDescending(site => site.Tonnes);
            page.Figure(new BarChart(words.Translate("Tonnes received, at the busiest sites"), [.. receivers.Take(10)]));
        }
    }

    private void AddScheme(SchemeSheet sheet, bool isProposed)
    {
        if (sheet.Effect is { } effect)
        {
            Heading(isProposed ? "What the proposed scheme would do" : "What the scheme does");
            (string Label, double Pollution)[] bars =
            [
                ("At the market fee", effect.AtMarketFee.Pollution), ("Under the scheme", effect.UnderScheme.Pollution),
                ("With clean orders", effect.Orders.Pollution), ("Proven floor", Math.Floor(effect.PollutionBound)),
            ];
            page.Figure(new BarChart(units.PollutionTitle("Pollution"), [.. bars.Select(bar => (words.Translate(bar.Label), bar.Pollution))]));
            if (effect.TradeOff.Count > 1)
            {
                page.Figure(LineChart.TradeOff(effect.TradeOff, effect.Value.Frontier, units));
            }
        }

        if (sheet.Fees.Count > 0)
        {
            Heading(isProposed ? "Proposed fees per tonne" : "Treatment fees per tonne");
            page.Table(sheet.Fees,
            [
                new("Facility", fee => fee.Facility), new("Fleet", fee => fee.Fleet), new("Material", fee => words.Material(fee.Material)),
                new(units.MoneyTitle("Market fee"), fee => fee.MarketFee), new(units.MoneyTitle("Fee"), fee => fee.Fee),
                new("Tonnes", fee => fee.Tonnes), new(units.MoneyTitle("Rebates"), fee => fee.Rebate),
            ], words);
        }

        if (sheet.Bonuses.Count > 0)
        {
            Heading(isProposed ? "Proposed haul bonuses" : "Haul bonuses");
            page.Table(sheet.Bonuses,
            [
                new("Fleet", bonus => bonus.Fleet), new(units.MoneyTitle("Per loaded km"), bonus => bonus.PerLoadedKm),
                new("Loaded km", bonus => bonus.LoadedKm), new(units.MoneyTitle("Bonuses"), bonus => bonus.Amount),
            ], words);
        }

        if (sheet.Charges.Count > 0)
        {
            Heading(isProposed ? "Proposed diesel charges" : "Diesel charges");
            page.Table(sheet.Charges,
            [
                new("Fleet", charge => charge.Fleet), new(units.MoneyTitle("Per km"), charge => charge.PerKm), new("Km", charge => charge.Km),
                new(units.MoneyTitle("Charged"), charge => charge.Amount),
            ], words);
        }
    }

    private void AddSites()
    {
        var orders = day.Dispatch.Plan.Orders;
        var hasChargers = day.Scenario.Sites.Any(site => site.Kind == SiteKind.Charger);
        var (arriving, leaving) = (orders.ToLookup(order => order.To), orders.ToLookup(order => order.From));
        var demanded = day.Scenario.Demand.ToLookup(row => row.Site, row => row.Tonnes);
        Heading("Sites");
        page.Table(day.Scenario.Sites,
        [
            new("Site", site => site.Name is null ? site.Id : $"{site.Id} {site.Name}"),
            new("Kind", site => words.Translate($"{site.Kind}")),
            new("Zones", site => string.Join(' ', site.Zones), day.Scenario.Sites.Any(site => site.Zones.Count > 0)),
            new("Demand, t", site => demanded.Contains(site.Id) ? demanded[site.Id].Sum() : null),
            new("Shipped, t", site => Tonnes(leaving[site.Id])),
            new("Received, t", site => Tonnes(arriving[site.Id])),
            new("Arrivals", site => arriving[site.Id].Count()),
            new("Charged, kWh", site => AtCharger(site, leg => leg.KwhAdded ?? 0), hasChargers),
            new("Charger use, %", site => 100 * AtCharger(site, ServiceMinutes) / BayMinutes(site), hasChargers),
        ], words);

        double? AtCharger(Site site, Func<TruckLeg, double> amount) =>
            site.Kind == SiteKind.Charger ? schedule.Arrivals[site.Id].Sum(arrival => amount(arrival.Leg)) : null;

        double ServiceMinutes(TruckLeg leg) => (leg.ServiceEnds - leg.Arrive)?.TotalMinutes ?? day.Scenario.Settings.IntervalMinutes;

        double BayMinutes(Site site) => Math.Max(1, site.TrucksPerInterval) * day.Scenario.Settings.ShiftHours * 60;
    }

    private void Heading(string english) => page.Heading(words.Translate(english));
}
