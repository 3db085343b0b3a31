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
            site,kind,lat,lon,trucks_per_interval,open_hours,pollution_per_tonne,accepts,daily_limit_t
            车场,depot,30.6,104.1,,,,,
            tower,production,30.631,104.125,4,08:00-12:00 13:00-18:00,,,
            河边工地,backfill,30.57,104.08,3,,,,
            plant,facility,30.65,104.16,3,,0.25,soil 混凝土,2500
            """,
        ["fleets"] = """
            fleet,power,trucks,payload_t,empty_weight_t,fixed_cost,driving_cost_per_hour,depot
            blue,diesel,32,15,15.5,1550,117,车场
            green,electric,4,10.25,21,750,57.5,车场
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
