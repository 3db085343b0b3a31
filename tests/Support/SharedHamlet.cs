namespace CwPipeline.Tests.Support;

/// <summary>
/// A hamlet that two carriers share, each with its own site and listed trucks. Every name of the one holds "north", and of the other
/// "south", in some case. The nearer facility, TIP, lies in the zone centre.
/// </summary>
internal static class SharedHamlet
{
    public const string Demand = "date,site,tonnes\n2026-03-02,S1,60\n2026-03-02,S2,45\n";

    /// <param name="settings">Further members of settings.json, each with a comma before it.</param>
    public static Workspace Create(string settings = "")
    {
        var workspace = Workspace.Hamlet();
        File.WriteAllText(workspace.Input("sites.csv"), """
            site,kind,lat,lon,trucks_per_interval,pollution_per_tonne,zone,carrier
            YARD,depot,30.60,104.10,,,,
            S1,production,30.61,104.10,2,,,North Haulage
            S2,production,30.61,104.11,2,,,South Haulage
            TIP,facility,30.62,104.10,2,0.9,centre,
            PLANT,facility,30.61,104.18,2,0.1,,

            """);
        File.WriteAllText(workspace.Input("fleets.csv"), """
            fleet,power,trucks,payload_t,empty_weight_t,fixed_cost,driving_cost_per_hour,carrier
            north,diesel,4,15,15.5,100,60,North Haulage
            south,diesel,3,15,15.5,100,60,South Haulage

            """);
        File.WriteAllText(workspace.Input("trucks.csv"), """
            truck,fleet,driver,out_of_service
            NORTH-A,north,North driver A,
            NORTH-B,north,North driver B,
            NORTH-C,north,North driver C,
            NORTH-D,north,North driver D,
            NORTH-X,north,North driver X,2026-03-02
            SOUTH-A,south,South driver A,
            SOUTH-B,south,South driver B,
            SOUTH-C,south,South driver C,

            """);
        File.WriteAllText(workspace.Input("demand.csv"), Demand);
        workspace.Settings($$"""{ "shiftHours": 4, "intervalMinutes": 15{{settings}} }""");
        return workspace;
    }
}
