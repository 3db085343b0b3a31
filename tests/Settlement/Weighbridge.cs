using CwPipeline.Core.Csv;
using CwPipeline.Core.Inputs;
using CwPipeline.Host;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Settlement;

/// <summary>
/// A town on one straight road, driven at 30 km/h: YARD, then S1 at 2 km, TIP at 12, PLANT at 22 and FILL at 32. TIP takes only soil.
/// Diesel pays 3 at TIP and 0.50 a km; electric pays 1.25 at PLANT and gets 0.35 a loaded km. The market fee is 5.
/// </summary>
internal sealed class Weighbridge : IDisposable
{
    public const string TicketHeader = "ticket,truck,site,time,net_t,from,material";

    private static readonly (string Site, int Km)[] Road = [("YARD", 0), ("S1", 2), ("TIP", 12), ("PLANT", 22), ("FILL", 32)];
    private int files;

    public Weighbridge(string settings = "")
    {
        File.WriteAllText(Space.Input("sites.csv"), $"""
            site,name,kind,lat,lon,trucks_per_interval,pollution_per_tonne,accepts
            YARD,,depot,{Latitude(0)},104.1,,,
            S1,一号工地,production,{Latitude(2)},104.1,2,,
            TIP,东郊消纳场,facility,{Latitude(12)},104.1,2,0.9,soil
            PLANT,,facility,{Latitude(22)},104.1,2,0.1,
            FILL,,backfill,{Latitude(32)},104.1,2,,
            """);
        File.WriteAllLines(
            Space.Input("distances.csv"),
            ["from,to,km", .. from a in Road from b in Road where a != b select $"{a.Site},{b.Site},{Math.Abs(a.Km - b.Km)}"]);
        File.WriteAllText(Space.Input("fleets.csv"), """
            fleet,power,trucks,payload_t,empty_weight_t,fixed_cost,driving_cost_per_hour,carrier
            diesel,diesel,2,15,15.5,100,60,North Haulage
            electric,electric,12,10,15.5,100,60,South Haulage
            """);
        File.WriteAllText(Space.Input("trucks.csv"), "truck,fleet\n川A12345,diesel\nD2,diesel\n");
        File.WriteAllText(Space.Input("demand.csv"), "date,site,material,tonnes\n2026-03-02,S1,soil,45\n2026-03-02,FILL,soil,15\n");
        Space.Settings($$"""{ "intervalMinutes": 20, "maxHaulBonus": 1, "maxDieselCharge": 1{{settings}} }""");
        Write("bonuses.csv", "fleet,bonus_per_loaded_km\nelectric,0.35\n");
        Write("charges.csv", "fleet,charge_per_km\ndiesel,0.5\n");
        Fees = Write("fees.csv", "facility,fleet,fee_per_tonne\nTIP,diesel,3\nPLANT,electric,1.25\n");
    }

    public Workspace Space { get; } = new();

    public string Fees { get; }

    public static string Latitude(double km) => FormattableString.Invariant($"{30 + km / 111.195:F6}");

    /// <summary>A row under <see cref="TicketHeader"/>, of soil from S1.</summary>
    /// <param name="time">A time of day on 2026-03-02, or a whole one.</param>
    public static string Row(string ticket, string time, string truck = "D2", string site = "TIP", string tonnes = "15", string load = "S1,soil") =>
        $"{ticket},{truck},{site},{(time.Length == 5 ? $"2026-03-02 {time}" : time)},{tonnes},{load}";

    public string Write(string name, string text)
    {
        File.WriteAllText(Space.PathOf(name), text);
        return Space.PathOf(name);
    }

    public string Tickets(params IEnumerable<string> rows) => Write($"tickets-{++files}.csv", string.Join('\n', [TicketHeader, .. rows, ""]));

    /// <returns>Each ticket's subsidy if it is paid, and otherwise its reason.</returns>
    public async Task<string[]> Settle(string tickets, params string[] options)
    {
        (await Space.Do("settle", [tickets, "--fees", Fees, .. options])).Expect(ExitCode.Done);
        return [.. Table("settlement.csv").Select(row => row["status"] == "paid" ? row["subsidy"] : row["reason"])];
    }

    public List<Dictionary<string, string>> Table(string name) => CsvFile.Rows(InputFiles.Read(Space.Output(name)));

    public async Task<string> Cw(params string[] arguments) => (await Space.OnStore(arguments)).Expect(ExitCode.Done).Output;

    public Task<string> Rule(params string[] arguments) => Cw(["tickets", .. arguments, "--by", "Fee office", "--reason", "Checked."]);

    /// <summary>The reference and reason of each ticket that <c>cw tickets</c> lists.</summary>
    public async Task<string[]> Listed(params string[] options)
    {
        var rows = (await Cw(["tickets", .. options])).Trim().Split('\n')
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)).ToList();
        return [.. rows.Skip(1).Select(row => $"{row[0]} {row[Array.IndexOf(rows[0], "REASON")]}")];
    }

    /// <summary>Each period's loads and subsidy.</summary>
    public async Task<string[]> Periods() =>
        [.. (await Cw("periods")).Trim().Split('\n')[1..]
            .Select(line => string.Join(' ', line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[3..5]))];

    public void Dispose() => Space.Dispose();
}
