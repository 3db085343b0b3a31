using CwPipeline.Domain;
using CwPipeline.Reporting.Localization;
using CwPipeline.Reporting.Views;

namespace CwPipeline.Reporting.Outputs;

/// <summary>Writes <c>dispatch.xlsx</c>: the orders by truck and by site.</summary>
internal static class DispatchWorkbook
{
    public static Task<NamedFile> Write(DispatchSchedule schedule, Localizer localizer) =>
        WorkbookWriter.Write("dispatch.xlsx", localizer, workbook => AddSheets(workbook, schedule, localizer));

    private static async Task AddSheets(WorkbookWriter workbook, DispatchSchedule schedule, Localizer localizer)
    {
        var (day, names) = (schedule.Day, schedule.Day.Scenario.Sites.ToDictionary(site => site.Id, site => site.Name));
        Column<Arrival>[] stop =
        [
            new("Site name", row => names[row.Leg.To]),
            new("Task", row => row.Leg.DescribeTask(localizer)),
            new("Driver", row => row.Driver, day.HasDrivers),
            new("Carrier", row => row.Carrier, day.HasCarriers),
            new("Service ends", row => row.Leg.ServiceEnds, day.HasLongService),
            new("Charge left, kWh", row => row.Leg.KwhLeft, day.HasBatteries),
            new("Charged, kWh", row => row.Leg.KwhAdded, day.HasBatteries),
        ];
        await workbook.AddSheet(
            "Orders",
            schedule.Trucks.SelectMany(
                truck => truck.Legs, (truck, leg) => new Arrival(truck.Truck, truck.Fleet, leg, truck.Driver, truck.Carrier)),
            [
                new("Truck", row => row.Truck), new("Fleet", row => row.Fleet), new("Leg", row => row.Leg.Leg), new("From", row => row.Leg.From),
                new("To", row => row.Leg.To), new("Depart", row => row.Leg.Depart), new("Arrive", row => row.Leg.Arrive),
                new("Material", row => row.Leg.Material), new("Tonnes", row => row.Leg.Tonnes), .. stop,
            ]);
        await workbook.AddSheet(
            "Arrivals", day.Scenario.Sites.SelectMany(site => schedule.Arrivals[site.Id]),
            [
                new("Site", row => row.Leg.To), new("Arrive", row => row.Leg.Arrive), new("Truck", row => row.Truck),
                new("From", row => row.Leg.From), new("Material", row => row.Leg.Material ?? row.Leg.LoadsMaterial),
                new("Tonnes in", row => row.Leg.Tonnes), new("Tonnes out", row => row.Leg.LoadsTonnes), .. stop,
            ]);
        if (day.Scenario.Settings.Breaks.Count > 0)
        {
            await workbook.AddSheet(
                "Breaks", schedule.Trucks.SelectMany(truck => truck.Breaks, (truck, rest) => (Truck: truck, Break: rest)),
                [
                    new("Truck", row => row.Truck.Truck), new("Fleet", row => row.Truck.Fleet), new("After leg", row => row.Break.AfterLeg ?? 0),
                    new("Site", row => row.Break.Site), new("Break begins", row => row.Break.From), new("Break ends", row => row.Break.Until),
                    new("Site name", row => names[row.Break.Site]), new("Driver", row => row.Truck.Driver, day.HasDrivers),
                    new("Carrier", row => row.Truck.Carrier, day.HasCarriers),
                ]);
        }

        if (CarrierShare.Of(day.Dispatch.Figures) is { Count: > 1 } carriers)
        {
            await workbook.AddSheet(
                "By carrier", carriers,
                [
                    new("Carrier", row => row.NameOr(localizer.Translate("No carrier"))), new("Trucks out", row => row.Trucks),
                    new("Tonnes", row => Math.Round(row.HauledTonnes, 3)), new("Pollution", row => Math.Round(row.Pollution, 2)),
                    new("Fees", row => Math.Round(row.Fees, 2)), new("Subsidy", row => Math.Round(row.Subsidy, 2)),
                    new("Profit", row => Math.Round(row.Profit, 2)),
                ]);
        }

        if (day.Unserved.Count > 0)
        {
            await workbook.AddSheet(
                "Unserved", day.Unserved,
                [
                    new("Site", row => row.Site), new("Material", row => row.Material), new("Tonnes", row => row.Tonnes),
                    new("Reason", row => row.Reason),
                ]);
        }

        if (day.Scenario.Replan is not null)
        {
            await workbook.AddSheet(
                "Changes", day.Changes,
                [
                    new("Truck", row => row.Truck), new("Fleet", row => row.Fleet), new("Change", row => localizer.Translate($"{row.Kind}")),
                    new("Leg", row => row.FromLeg), new("Depart", row => day.Local(row.FromTime)),
                ]);
        }
    }
}
