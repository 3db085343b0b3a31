using System.Text;
using CwPipeline.Domain;

namespace CwPipeline.Core.Inputs;

/// <summary>The scenario that <c>cw init</c> writes: a made-up town that shows every common column, to be edited into a real one.</summary>
internal static class StarterScenario
{
    public static IReadOnlyList<NamedFile> Files(DateOnly date) =>
    [
        File("sites.csv", """
            site,name,kind,lat,lon,trucks_per_interval,open_hours,pollution_per_tonne,accepts,daily_limit_t
            YARD,Truck yard,depot,30.600,104.100,,,,,
            TOWER,Tower foundation,production,30.630,104.120,2,,,,
            METRO,Metro station,production,30.585,104.140,2,08:00-12:00 13:00-18:00,,,
            PARK,Park embankment,backfill,30.570,104.080,2,,,,
            PLANT,Recycling plant,facility,30.650,104.160,3,,0.1,soil concrete,2000
            TIP,Landfill,facility,30.610,104.150,3,,0.5,,
            """),
        File("fleets.csv", """
            fleet,power,trucks,payload_t,empty_weight_t,fixed_cost,driving_cost_per_hour
            diesel,diesel,12,15,15.5,550,117
            electric,electric,4,10,21,750,57
            """),
        File("demand.csv", $"""
            date,site,material,tonnes
            {date:O},TOWER,soil,450
            {date:O},METRO,soil,180
            {date:O},METRO,concrete,240
            {date:O},PARK,soil,300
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
              "maxHaulBonus": 0
            }
            """),
    ];

    private static NamedFile File(string name, string text) => new(name, Encoding.UTF8.GetBytes(text + "\n"));
}
