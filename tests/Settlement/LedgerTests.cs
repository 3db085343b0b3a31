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

/// <summary>Rulings, periods, statements and their audit. Electric trucks keep the sums free of charges: a load to PLANT earns 44.50.</summary>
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
    public async Task A_person_releases_and_rejects_but_cannot_pay_one_number_twice()
    {
        await town.Settle(town.Tickets(Load("1", "09:00"), Load("1", "12:00", "8"), Load("2", "15:00", truck: "川B1")));

        Assert.Contains("1-1, which is paid; reject that one first", await Refused("release", "1-2"));
        Assert.Contains("name one of diesel, electric", await Refused("release", "1-3"));
        Assert.Contains("there is no ticket 1-9", await Refused("reject", "1-3", "1-9"));
        Assert.Contains("changes by -44.50", await Rule("reject", "1-1"));
        Assert.Contains("changes by 81.50", await Rule("release", "1-2", "1-3", "--fleet", "electric"));
        Assert.Contains("paid already", await Refused("release", "1-3"));
        Assert.Equal(["2 81.50"], await town.Periods());
        await town.Cw("audit", "verify");

        async Task<string> Refused(params string[] arguments) =>
            (await town.Space.OnStore(["tickets", .. arguments, "--by", "Fee office", "--reason", "Checked."])).Expect(ExitCode.BadInput).Errors;
    }

    [Fact]
    public async Task Tickets_that_were_settled_without_their_scheme_are_priced_again_and_not_paid_again()
    {
        var tickets = town.Tickets(Load("1", "09:00"));
        (await town.Space.Do("settle", tickets)).Expect(ExitCode.Done);
        Assert.Equal(["1 0.00"], await town.Periods());

        Assert.Equal(["duplicate"], await town.Settle(tickets));
        (await town.Space.Do("settle", town.Tickets(Load("2", "12:00")))).Expect(ExitCode.Done);

        Assert.Equal(["2 89.00"], await town.Periods());
        await town.Cw("audit", "verify");
    }

    [Fact]
    public async Task A_closed_period_never_changes_and_what_comes_late_goes_into_the_next()
    {
        await town.Settle(town.Tickets(Load("=1+1", "09:00"), Load("<b>2", "12:00", "12"), Load("3", "2026-04-01 09:00")));
        (await town.Space.OnStore("periods", "close", "--until", "2150-03-31", "--by", "Fee office")).Expect(ExitCode.BadInput);
        Assert.Contains("still held: 1", await town.Cw("periods", "close", "--until", "2026-03-31", "--by", "Fee office"));
        var march = await Statements("2026-03-02", "2026-03-31");

        await town.Settle(town.Tickets(Load("4", "15:00")));
        await Rule("release", "1-2");
        await Rule("reject", "1-1");
        await town.Cw("prune", "--keep-days", "0");

        Assert.Equal(["1 44.50", "2 96.50"], await town.Periods());
        Assert.Equal(march, await Statements("2026-03-02", "2026-03-31"));
        var page = Encoding.UTF8.GetString(march["carrier-South_Haulage-2026-03-02-2026-03-31.html"]);
        Assert.Matches("(?s)closed by Fee office.*&lt;b&gt;2.*payload is 10 t", page);
        var rows = PrintedOutputTests.Sheets(march["facility-PLANT-2026-03-02-2026-03-31.xlsx"])[2];
        Assert.Equal(["1-1", "=1+1", new DateTime(2026, 3, 2, 9, 0, 0)], rows[1].Take(3));
        var april = await Statements("2026-04-01", "2026-04-01");
        Assert.Contains("closed already: 3", Encoding.UTF8.GetString(april["facility-PLANT-2026-04-01.html"]));
        (await town.Space.OnStore("periods", "close", "--until", "2026-03-31", "--by", "Fee office")).Expect(ExitCode.BadInput);

        await town.Cw("periods", "close", "--until", "2026-04-30", "--by", "Fee office");
        await town.Cw("audit", "export", "2", "--out", town.Space.PathOf("april.zip"));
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

    private static string Load(string ticket, string time, string tonnes = "10", string truck = "electric-1") =>
        Row(ticket, time, truck, "PLANT", tonnes);

    private Task<string> Rule(params string[] arguments) => town.Cw(["tickets", .. arguments, "--by", "Fee office", "--reason", "Checked."]);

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
