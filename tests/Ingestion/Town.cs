using System.Text;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Tests.Ingestion;

/// <summary>Every input table in its clean form, with Chinese names, decimals and thousands in it.</summary>
internal static class Town
{
    public static IReadOnlyDictionary<string, string> Tables { get; } = new Dictionary<string, string>
    {
        ["sites"] = """
            site,kind,lat,lon,trucks_per_interval,open_hours,pollution_per_tonne,accepts,daily_limit_t,service_minutes,zone,carrier,charge_kw
            车场,depot,30.6,104.1,,,,,,,,,
            tower,production,30.631,104.125,4,08:00-12:00 13:00-18:00,,,,12.5,core 二环,东运,
            河边工地,backfill,30.57,104.08,3,,,,,,二环,,
            plant,facility,30.65,104.16,3,,0.25,soil 混凝土,2500,,,,
            plug,charger,30.62,104.14,2,,,,,30,,,1700
            """,
        ["fleets"] = "fleet,power,trucks,payload_t,empty_weight_t,fixed_cost,driving_cost_per_hour,depot," + """
            cost_per_km,carries,carrier,battery_kwh,kwh_per_km_empty,kwh_per_km_loaded
            blue,diesel,32,15,15.5,1550,117,车场,3.9,soil,东运,,,
            green,electric,4,10.25,21,750,57.5,车场,1.3,soil 混凝土,东运,282,1.2,1.9
            """,
        ["trucks"] = """
            truck,fleet,driver,out_of_service
            1号车,green,司机一,
            川A00002D,green,Driver B,2026-03-01 2026-03-02
            川A00003D,green,,2026-03-03
            川A00004D,green,Driver D,
            """,
        ["bans"] = """
            hours,zone,fleet,power,date
            08:00-10:00 16:00-18:00,二环,,diesel,
            ,core,blue,,2026-03-02
            09:00-09:30,,,,2026-03-03
            """,
        ["demand"] = """
            date,site,material,tonnes
            2026-03-02,tower,soil,1450
            2026-03-02,tower,混凝土,240.5
            2026-03-02,河边工地,soil,300
            """,
        ["distances"] = """
            from,to,km,minutes
            车场,tower,7.275,12
            tower,plant,3.5,
            plant,河边工地,0,1.5
            河边工地,车场,11,20
            plant,plug,2,
            plug,车场,4,
            """,
        ["fees"] = """
            facility,fleet,material,fee_per_tonne
            plant,green,soil,-2.5
            plant,blue,混凝土,4
            """,
        ["bonuses"] = """
            fleet,bonus_per_loaded_km
            green,1.25
            """,
        ["dispatch"] = """
            truck,fleet,leg,from,to,depart,arrive,material,tonnes
            1号车,green,1,车场,tower,2026-03-02T08:00:00+08:00,2026-03-02T08:20:00+08:00,,0
            1号车,green,2,tower,plant,2026-03-02T08:30:00+08:00,2026-03-02T08:40:00+08:00,混凝土,10.25
            """,
    };

    public static string Clean { get; } = Read();

    public static NamedFile Text(string table, string text) => new($"{table}.csv", Encoding.UTF8.GetBytes(text));

    public static string[][] Rows(string table) => [.. Tables[table].Split('\n').Select(line => line.Split(','))];

    /// <summary>A hash of all that is read, with these files in place of the clean ones.</summary>
    public static string Read(params NamedFile[] changed) => Read(new ProblemList(), changed);

    public static string Read(ProblemList problems, params NamedFile[] changed)
    {
        var files = changed.Concat(Tables.Select(table => Text(table.Key, table.Value)))
            .DistinctBy(file => Path.GetFileNameWithoutExtension(file.Name))
            .ToDictionary(file => Path.GetFileNameWithoutExtension(file.Name));
        var scenario = ScenarioReader.Read([.. files.Values], null, problems);
        var scheme = new SchemeReader(scenario, problems, enforcesRanges: false).Read([files["fees"], files["bonuses"]]);
        var plan = DispatchReader.Read(files["dispatch"], scenario, problems);
        return string.Join(' ', new object[] { scenario with { Settings = new() }, scheme, plan }.Select(read => Document.Of(read).Id));
    }
}
