using System.Text;
using CwPipeline.Core.Settlement;
using CwPipeline.Host;
using CwPipeline.Nights.Settlement;
using CwPipeline.Platform.Storage;
using CwPipeline.Tests.Audit;
using CwPipeline.Tests.Reporting;
using CwPipeline.Tests.Support;
using Dapper;
using static CwPipeline.Tests.Settlement.Weighbridge;

namespace CwPipeline.Tests.Settlement;

/// <summary>Periods, statements and their audit. Electric trucks keep the sums free of charges: a load to PLANT earns 44.50.</summary>
public sealed class LedgerTests : IDisposable
{
    private readonly Weighbridge town = new();

    public void Dispose() => town.Dispose();

    [Fact]
    public async Task The_same_tickets_in_any_file_are_paid_once_even_if_they_race()
    {
        var (first, other) = (town.Tickets(Load("1", "09:00"), Load("2", "12:00")), town.Tickets(Load("002", "12:00"), Load("3", "15:00")));
        await town.Settle(town.Tickets());

        await Task.WhenAll(new[] { first, other, first }.Select(async (file, at) => (await Workspace.Cw(
            "settle", town.Space.Scenario, file, "--fees", town.Fees, "--out", town.Space.PathOf($"out-{at}"), "--data", town.Space.Data))
            .Expect(ExitCode.Done)));

        Assert.Equal(["duplicate", "duplicate"], await town.Settle(other));
        Assert.Equal(["3 133.50"], await town.Periods());
        Assert.Single((await town.Cw("tickets")).Trim().Split('\n'));
    }

    [Fact]
    public async Task A_closed_period_never_changes_and_what_comes_late_goes_into_the_next()
    {
        await town.Settle(town.Tickets(Load("=1+1", "09:00"), Load("<b>2", "12:00", "12"), Load("3", "2026-04-01 09:00")));
        (await town.Space.OnStore("periods", "close", "--until", "2150-03-31", "--by", "Fee office")).Expect(ExitCode.BadInput);
        Assert.Contains("still held: 1", await town.Cw("periods", "close", "--until", "2026-03-31", "--by", "Fee office"));
        var march = await Statements("2026-03-02", "2026-03-31");

        await town.Settle(town.Tickets(Load("4", "15:00")));
        await town.Rule("release", "1-2");
        await town.Rule("reject", "1-1");
        await town.Cw("prune", "--keep-days", "0");

        Assert.Equal(["1 44.50", "2 96.50"], await town.Periods());
        Assert.Equal(["1-2 overweight"], await town.Listed("--search", "<b>"));
        Assert.Equal(["1-1 -", "1-2 overweight", "3-1 -", "2-1 -"], await town.Listed("--status", "all", "--from", "2026-04-01"));
        Assert.Equal(march, await Statements("2026-03-02", "2026-03-31"));
        var page = Encoding.UTF8.GetString(march["carrier-South_Haulage-2026-03-02-2026-03-31.html"]);
        Assert.Matches("(?s)closed by Fee office.*&lt;b&gt;2.*payload is 10 t", page);
        var rows = PrintedOutputTests.Sheets(march["facility-PLANT-2026-03-02-2026-03-31.xlsx"])[2];
        Assert.Equal(["1-1", "=1+1", new DateTime(2026, 3, 2, 9, 0, 0)], rows[1].Take(3));
        var april = await Statements("2026-04-01", "2026-04-01");
        Assert.Contains("closed already: 3", Encoding.UTF8.GetString(april["facility-PLANT-2026-04-01.html"]));
        (await town.Space.OnStore("periods", "close", "--until", "2026-03-31", "--by", "Fee office")).Expect(ExitCode.BadInput);

        await town.Cw("periods", "close", "--until", "2026-04-30", "--by", "Fee office");
        await town.Cw("audit", "export", "4", "--out", town.Space.PathOf("april.zip"));
        Assert.Contains("1 loads priced again, for a subsidy of 44.50", await town.Cw("audit", "verify"));
        Assert.Contains(
            "for a subsidy of 96.50", (await Workspace.Cw("audit", "verify", town.Space.PathOf("april.zip"))).Expect(ExitCode.Done).Output);
    }

    [Theory]
    [InlineData("UPDATE documents SET body = replace(body, '\"tonnes\":10', '\"tonnes\":11') WHERE kind = 'Posting'", "has been changed")]
    [InlineData("DELETE FROM postings WHERE number = 2", "the row of posting 2 is missing")]
    [InlineData("DELETE FROM postings WHERE number = 1", "not those that it was closed with")]
    [InlineData("UPDATE postings SET numbers = x'' WHERE number = 2", "the row of posting 2 has been changed")]
    [InlineData("UPDATE postings SET booked_on = '2026-03-30' WHERE number = 2", "not those that it was closed with")]
    [InlineData("UPDATE posting_summaries SET summary = replace(summary, '44.5', '54.5')", "the summary of posting 1 has been changed")]
    [InlineData("DELETE FROM closings", "the row of period 1 has been changed or deleted")]
    [InlineData("DELETE FROM audit", "the row of the Closing")]
    public async Task Changing_the_stored_ledger_fails_the_audit(string edit, string fault)
    {
        using var store = await ClosedAndOpenPeriod();

        store.Execute(edit);

        Assert.Contains(fault, (await town.Space.OnStore("audit", "verify")).Expect(ExitCode.CheckFailed).Output);
    }

    [Fact]
    public async Task A_forged_posting_with_a_sound_hash_fails_on_its_price()
    {
        using var store = await ClosedAndOpenPeriod();
        var (id, body) = store.QuerySingle<(string, byte[])>("SELECT id, body FROM documents JOIN postings ON id = posting_id WHERE number = 2");
        var posting = new Document(id, nameof(Posting), body).Read<Posting>();
        TicketEntry[] tickets = [posting.Tickets[0] with { Price = posting.Tickets[0].Price with { Subsidy = 445 } }];
        var forged = Document.Of(posting with { Tickets = tickets });

        store.Execute(
            "UPDATE documents SET id = @Id, body = @Body WHERE id = @old; UPDATE postings SET posting_id = @Id WHERE number = 2",
            new { forged.Id, forged.Body, old = id });

        Assert.Contains(
            "2-1 is paid 445.00, and its scheme gives 44.50", (await town.Space.OnStore("audit", "verify")).Expect(ExitCode.CheckFailed).Output);
    }

    [Fact]
    public async Task A_ruling_that_is_cut_from_the_audit_trail_fails_the_audit()
    {
        using var store = await ClosedAndOpenPeriod();
        await town.Rule("reject", "2-1");

        store.Execute("DELETE FROM audit WHERE number = 2; DELETE FROM documents WHERE kind = 'LedgerAct'");

        Assert.Contains("posting 3 holds a ruling that is not in", (await town.Space.OnStore("audit", "verify")).Expect(ExitCode.CheckFailed).Output);
    }

    private static string Load(string ticket, string time, string tonnes = "10", string truck = "electric-1") =>
        Row(ticket, time, truck, "PLANT", tonnes);

    private async Task<Dictionary<string, byte[]>> Statements(string from, string until)
    {
        var folder = town.Space.PathOf($"{Guid.NewGuid()}");
        await town.Cw("statements", "--from", from, "--until", until, "--out", folder);
        return Directory.GetFiles(folder).Where(file => !file.EndsWith(".csv", StringComparison.Ordinal))
            .ToDictionary(Path.GetFileName, File.ReadAllBytes);
    }

    private async Task<System.Data.IDbConnection> ClosedAndOpenPeriod()
    {
        await town.Settle(town.Tickets(Load("1", "09:00"), Load("2", "2026-04-01 09:00")));
        await town.Cw("periods", "close", "--until", "2026-03-31", "--by", "Fee office");
        var store = AuditedStore.Open(town.Space);
        store.Execute("DROP TRIGGER postings_are_never_changed; DROP TRIGGER postings_are_never_deleted; DROP TRIGGER audit_is_never_deleted");
        return store;
    }
}
