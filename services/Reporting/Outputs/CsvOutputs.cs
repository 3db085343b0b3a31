using CwPipeline.Core.Csv;
using CwPipeline.Core.Verification;
using CwPipeline.Domain;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Reporting.Outputs;

internal static class CsvOutputs
{
    public static IEnumerable<NamedFile> Write(CheckedDay day)
    {
        foreach (var (name, plan) in day.Plans)
        {
            yield return Orders($"{name}.csv", plan.Plan, day);
        }

        if (day.Unserved.Count > 0)
        {
            yield return CsvFile.Of(
                "unserved.csv", "site,material,tonnes,reason", day.Unserved, row => [row.Site, row.Material, row.Tonnes, row.Reason]);
        }

        // Also write any inputs that the plan used but the scenario folder lacks, so that cw verify can check the plan.
        if (day.Roads is { Source: RoadSource.Osrm or RoadSource.Amap } or { TimedByGps: > 0 })
        {
            yield return CsvFile.Of("roads.csv", "from,to,km,minutes", day.Roads.Roads, road => [road.From, road.To, road.Km, road.Minutes]);
        }

        if (day.Scenario.Notes.Count > 0)
        {
            yield return CsvFile.Of("planned-demand.csv", "date,site,material,tonnes", day.Scenario.Demand, row =>
                [day.Scenario.Date, row.Site, row.Material, row.Tonnes]);
        }

        if (day.Scenario.Notes.Count > 0 && PlannedBans.Write(day.Scenario) is { } bans)
        {
            yield return bans;
        }

        foreach (var file in day.Scenario.Replan is { } replan ? ReplanFiles.Write(replan, day) : [])
        {
            yield return file;
        }

        foreach (var file in SchemeFiles.Write(day.Scheme, withCharges: day.Scenario.Settings.MaxDieselCharge > 0))
        {
            yield return file;
        }

        if (day.Design is { } design)
        {
            yield return Orders("high-point.csv", design.HighPoint.Plan, day);
            yield return SchemeFiles.TradeOff(design.Chosen.TradeOff, design.TradeOffSchemes);
        }
    }

    /// <summary>Only <c>dispatch.csv</c>, as for one carrier's part of a day.</summary>
    public static NamedFile Dispatch(CheckedDay day) => Orders("dispatch.csv", day.Dispatch.Plan, day);

    public static NamedFile Orders(string name, Plan plan, CheckedDay day) => CsvFile.Of(
        name,
        "truck,fleet,leg,from,to,depart,arrive,material,tonnes",
        plan.Orders,
        order => [order.Truck, order.Fleet, order.Leg, order.From, order.To, day.Local(order.Depart),
            day.Local(order.Arrive), order.Material, order.Tonnes]);
}
