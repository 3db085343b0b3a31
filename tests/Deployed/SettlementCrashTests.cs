using CwPipeline.Drill;
using CwPipeline.Host;
using CwPipeline.Tests.Audit;
using CwPipeline.Tests.Settlement;
using Dapper;

namespace CwPipeline.Tests.Deployed;

[Collection(nameof(RunsAlone))]
public class SettlementCrashTests
{
    private const int Files = 3, Dates = 40, Trucks = 12, Trips = 8;

    [Fact]
    public async Task A_service_that_is_killed_while_it_writes_tickets_pays_each_of_them_once()
    {
        using var town = new Weighbridge();
        (await town.Space.OnStore("setup", "store", town.Space.Scenario)).Expect(ExitCode.Done);
        var inbox = Directory.CreateDirectory(Path.Combine(town.Space.Data, "inbox", "tickets")).FullName;
        for (var file = 0; file < Files; file++)
        {
            File.Move(town.Tickets(Rows(file)), Path.Combine(inbox, $"{file}.csv"));
        }

        using var store = AuditedStore.Open(town.Space);
        var settleAtOnce = KeyValuePair.Create("Cw__SettleTime", "00:00:00");
        for (var start = 0; start <= Files; start++)
        {
            var isLast = start == Files;
            using var cw = ChildProcess.Cw(["serve", "--data", town.Space.Data, "--urls", "http://127.0.0.1:0"], [settleAtOnce]);
            await Wait.Until("a file is settled", () => Receipts() >= (isLast ? Files : start) && cw.Output.Contains("Serving"));

            // The process is killed as soon as it holds the store's lock again.
            SpinWait.SpinUntil(() => Receipts() == Files || IsLocked(), TimeSpan.FromMinutes(1));
            cw.Kill();
            Assert.Equal(Receipts() * Dates, store.ExecuteScalar<int>("SELECT COUNT(*) FROM postings"));
        }

        Assert.Equal([$"{Files * Dates * Trucks * Trips} 0.00"], await town.Periods());
        Assert.Single((await town.Cw("tickets")).Trim().Split('\n'));
        await town.Cw("audit", "verify");

        int Receipts() => store.ExecuteScalar<int>("SELECT COUNT(*) FROM receipts");

        bool IsLocked() => SQLitePCL.raw.sqlite3_exec(store.Handle, "BEGIN IMMEDIATE; ROLLBACK") == SQLitePCL.raw.SQLITE_BUSY;
    }

    private static IEnumerable<string> Rows(int file) =>
        from date in Enumerable.Range(file * Dates, Dates)
        from truck in Enumerable.Range(1, Trucks)
        from trip in Enumerable.Range(0, Trips)
        select Weighbridge.Row(
            $"{date}-{truck}-{trip}", $"{new DateTime(2026, 3, 2, 8, 0, 0).AddDays(date).AddHours(trip):s}", $"electric-{truck}", tonnes: "10");
}
