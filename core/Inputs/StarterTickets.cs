using CwPipeline.Core.Csv;
using CwPipeline.Domain;

namespace CwPipeline.Core.Inputs;

/// <summary>
/// Made-up weighbridge tickets for the <see cref="StarterScenario"/>, in the form of an export. A few of the first date's are unsound.
/// </summary>
internal static class StarterTickets
{
    private const int DieselTareKg = 15_500, ElectricTareKg = 21_000, MinutesBetweenLoads = 85;

    /// <summary>Each truck's day. Together they move about the town's demand.</summary>
    private static readonly (string Truck, string From, string Site, string Material, int Loads)[] Runs =
    [
        ("A-10001", "TOWER", "PARK", "soil", 7), ("A-10002", "TOWER", "PARK", "soil", 7), ("A-10004", "TOWER", "PARK", "soil", 6),
        ("A-10005", "TOWER", "PLANT", "soil", 6), ("A-10006", "TOWER", "TIP", "soil", 4), ("A-10007", "METRO", "PLANT", "soil", 6),
        ("A-10008", "METRO", "PLANT", "soil", 6), ("A-20001", "METRO", "PLANT", "concrete", 7), ("A-20002", "METRO", "PLANT", "concrete", 7),
        ("A-20003", "METRO", "PLANT", "concrete", 6),
    ];

    public static NamedFile Of(IReadOnlyList<DateOnly> dates)
    {
        var random = new Random(1);
        var loads =
            from date in dates
            from run in Runs.Index()
            from load in Enumerable.Range(0, run.Item.Loads)
            let isElectric = run.Item.Truck.StartsWith("A-2", StringComparison.Ordinal)
            let time = date.ToDateTime(new TimeOnly(8, 30)).AddMinutes(3 * run.Index + MinutesBetweenLoads * load + random.Next(10))
            orderby time
            select new Load(
                run.Item.Truck, run.Item.From, run.Item.Site, run.Item.Material, time, isElectric ? ElectricTareKg : DieselTareKg,
                (isElectric ? 12_000 : 15_000) - 20 * random.Next(40));
        return CsvFile.Of(
            "tickets.csv", "Ticket No,Vehicle,From,Site,Material,Time In,Gross (kg),Tare (kg),Net (kg),Status",
            loads.Select(WithMistakes).Index(),
            row =>
            [
                10_001 + row.Index, row.Item.Truck, row.Item.From, row.Item.Site, row.Item.Material, $"{row.Item.Time:yyyy-MM-dd HH:mm}",
                row.Item.Tare + row.Item.Net, row.Item.Tare, row.Item.Net, row.Item.Status,
            ]);
    }

    private static Load WithMistakes(Load load, int row) => row switch
    {
        3 => load with { Net = 18_240 },
        11 => load with { Status = "VOID" },
        25 or 38 => load with { Truck = "B-77777" },
        _ => load,
    };

    private sealed record Load(string Truck, string From, string Site, string Material, DateTime Time, int Tare, int Net, string Status = "OK");
}
