using System.Text;
using CwPipeline.Domain;

namespace CwPipeline.Core.Inputs;

/// <summary>The scenario that <c>cw init</c> writes: a made-up town that shows every common column, to be edited into a real one.</summary>
internal static class StarterScenario
{
    private static readonly string[] Demand = ["TOWER,soil,450", "METRO,soil,180", "METRO,concrete,240", "PARK,soil,300"];

    /// <param name="dates">Each has the same demand.</param>
    public static IReadOnlyList<NamedFile> Files(params IReadOnlyList<DateOnly> dates) =>
    [
        File("sites.csv", """
            site,name,kind,lat,lon,trucks_per_interval,open_hours,service_minutes,zone,pollution_per_tonne,accepts,daily_limit_t,charge_kw
            YARD,Truck yard,depot,30.600,104.100,,,,,,,,
            TOWER,Tower foundation,production,30.630,104.120,3,,20,,,,,
            METRO,Metro station,production,30.585,104.140,2,08:00-12:00 13:00-18:00,,centre,,,,
            PARK,Park embankment,backfill,30.570,104.080,2,,,,,,,
            PLANT,Recycling plant,facility,30.640,104.160,3,,,,0.1,soil concrete,2000,
            TIP,Landfill,facility,30.610,104.150,3,,,,0.5,,,
            PLUG,Charging station,charger,30.620,104.140,2,,30,,,,,240
            """),
        File("fleets.csv", """
            fleet,power,trucks,payload_t,empty_weight_t,fixed_cost,driving_cost_per_hour,cost_per_km,battery_kwh,kwh_per_km_empty,kwh_per_km_loaded
            diesel,diesel,,15,15.5,550,20,3.9,,,
            electric,electric,,12,21,650,20,1.3,210,1.2,1.9
            """),
        File("trucks.csv", $"""
            truck,fleet,driver,out_of_service
            A-10001,diesel,Driver 1,
            A-10002,diesel,Driver 2,
            A-10003,diesel,Driver 3,{dates[0]:O}
            A-10004,diesel,Driver 4,
            A-10005,diesel,Driver 5,
            A-10006,diesel,Driver 6,
            A-10007,diesel,Driver 7,
            A-10008,diesel,Driver 8,
            A-20001,electric,Driver 9,
            A-20002,electric,Driver 10,
            A-20003,electric,Driver 11,
            """),
        File("bans.csv", """
            power,zone,hours
            diesel,centre,08:00-09:30 17:00-18:00
            """),
        File("demand.csv", $"""
            date,site,material,tonnes
            {string.Join('\n', dates.SelectMany(_ => Demand, (date, row) => $"{date:O},{row}"))}
            """),
        File("settings.json", """
            {
              "timeZone": "Asia/Shanghai",
              "shiftStart": "08:00",
              "shiftHours": 10,
              "haulPricePerTonne": 25,
              "marketFee": 5,
              "minFee": -5,
              "maxFee": 5,
              "maxHaulBonus": 0,
              "maxDieselCharge": 0,
              "breaks": [{ "minutes": 30, "between": "11:30-13:30" }],
              "traffic": [
                { "between": "07:30-09:30", "factor": 1.4 },
                { "between": "17:00-19:00", "factor": 1.5 }
              ]
            }
            """),
    ];

    private static NamedFile File(string name, string text) => new(name, Encoding.UTF8.GetBytes(text + "\n"));
}
