using CwPipeline.Host;
using static CwPipeline.Tests.Settlement.Weighbridge;

namespace CwPipeline.Tests.Settlement;

/// <summary>Corrections, cancellations and rulings. One diesel load of 15 t earns 30.00, and its truck's day of 24 km is charged 12.00.</summary>
public sealed class RulingTests : IDisposable
{
    private readonly Weighbridge town = new();

    public void Dispose() => town.Dispose();

    [Theory]
    [InlineData("1", false)]
    [InlineData("1", true)]
    [InlineData("1A", true)]
    public async Task A_corrected_weight_is_one_trip_and_one_weight(string number, bool rejectsFirst)
    {
        await town.Settle(town.Tickets(Row("1", "09:00", tonnes: "19")));
        Assert.Equal(["duplicate"], await town.Settle(town.Tickets(Row(number, "09:00", tonnes: "14"))));

        if (rejectsFirst)
        {
            await town.Rule("reject", "1-1");
        }

        await town.Rule("release", "2-1");

        Assert.Equal(["1 16.00"], await town.Periods());
        Assert.Empty(await town.Listed());
        await town.Cw("statements", "--out", town.Space.Out);
        Assert.Equal("14", Assert.Single(town.Table("outcome.csv"))["tonnes"]);
        await town.Cw("audit", "verify");
    }

    [Theory]
    [InlineData("1,D2,TIP,2026-03-02 09:00,14,S1,soil", "1 16.00")]
    [InlineData("1,D2,TIP,2026-03-02 10:00,15,S1,soil", "1 18.00")]
    [InlineData("1,D2,TIP,2026-03-03 09:00,15,S1,soil", "1 18.00")]
    [InlineData("1,川A12345,TIP,2026-03-02 09:00,15,S1,soil", "1 18.00")]
    [InlineData("1,D2,PLANT,2026-03-02 09:00,15,S1,soil", "1 -22.00")]
    [InlineData("1,D2,TIP,2026-03-02 09:00,15,,soil", "1 18.00")]
    public async Task Releasing_a_correction_replaces_the_original_and_can_be_taken_back(string corrected, string total)
    {
        await town.Settle(town.Tickets(Row("1", "09:00")));
        Assert.Equal(["duplicate"], await town.Settle(town.Tickets(corrected)));

        Assert.Contains("no longer paid: 1-1", await town.Rule("release", "2-1"));
        Assert.Equal([total], await town.Periods());

        Assert.Contains("no longer paid: 2-1", await town.Rule("release", "1-1", "--expect", "replaced"));
        Assert.Equal(["1 18.00"], await town.Periods());
        await town.Cw("audit", "verify");
    }

    [Fact]
    public async Task A_number_that_comes_round_again_is_a_load_of_its_own_once_it_is_released()
    {
        await town.Settle(town.Tickets(Row("1", "09:00")));
        Assert.Equal(["duplicate"], await town.Settle(town.Tickets(Row("1", "2026-03-09 11:00", tonnes: "14"))));

        await town.Rule("release", "2-1");

        Assert.Equal(["2 34.00"], await town.Periods());
    }

    [Fact]
    public async Task A_pending_row_is_replaced_by_its_finished_one_and_a_reissue_is_paid_once_the_first_is_void()
    {
        await town.Settle(town.Tickets("1,D2,TIP,,,S1,soil", Row("2", "12:00"), Row("3", "12:02", tonnes: "14")));
        Assert.Equal(["1-1 incomplete", "1-3 duplicate"], await town.Listed());

        Assert.Equal(["30.00"], await town.Settle(town.Tickets(Row("1", "2026-03-03 09:00"))));
        await town.Settle(town.Write("void.csv", "ticket,truck,site,time,net_t,status\n2,,TIP,,,VOID\n"));

        Assert.Empty(await town.Listed());
        Assert.Equal(["2 34.00"], await town.Periods());
    }

    [Fact]
    public async Task A_reversal_with_its_own_number_takes_back_one_load_or_awaits_a_ruling()
    {
        await town.Settle(town.Tickets(Row("1", "09:00"), Row("2", "11:00")));
        var reversals = town.Tickets(Row("R1", "10:00", tonnes: "-15"), Row("R2", "12:00", tonnes: "-13"));

        Assert.Equal(["cancelled", "bad-weight"], await town.Settle(reversals));
        await town.Settle(reversals);

        Assert.Equal(["1-2 -"], await town.Listed("--status", "paid"));
        Assert.Equal(["1 18.00"], await town.Periods());
    }

    [Fact]
    public async Task A_stale_ruling_cannot_undo_another_and_each_is_in_the_audit_trail()
    {
        await town.Settle(town.Tickets(Row("1", "09:00", tonnes: "17"), Row("2", "12:00", truck: "川B1")));
        await town.Rule("reject", "1-1");

        Assert.Contains("1-1 is rejected, and the ruling expects it to be held", await Refused("release", "1-1"));
        Assert.Contains("name one of diesel, electric", await Refused("release", "1-2"));
        Assert.Contains("there is no ticket '1-9'", await Refused("reject", "1-2", "1-9"));
        Assert.Contains("changes by 34.00", await town.Rule("release", "1-1", "--expect", "rejected"));
        Assert.Contains("paid already", await Refused("release", "1-1"));
        Assert.Contains("is paid, and the ruling expects it to be held", await Refused("reject", "1-1", "--expect", "held"));

        Assert.Matches(@"(?s)1 +2026-03-02 +rejection .* Fee office.*2 +2026-03-02 +release .* 34 .*Fee office", await town.Cw("audit", "list"));
        Assert.Contains("a release by Fee office", await town.Cw("audit", "verify"));
    }

    [Fact]
    public async Task A_release_by_reason_sets_aside_only_that_reason()
    {
        await town.Settle(town.Tickets(
            Row("1", "09:00", "川B1"), Row("2", "09:10", "川B1"), Row("3", "12:00", "川B1", tonnes: "19"), Row("4", "14:00", tonnes: "17")));

        Assert.Contains("3 tickets are now held", await Refused("release", "--held-as", "unknown-truck", "--count", "2"));
        Assert.Contains("no ticket is held", await Refused("reject", "--held-as", "unknown-truck", "--from", "2026-03-03"));
        Assert.Contains("Released: 1.", await town.Rule("release", "--held-as", "unknown-truck", "--fleet", "diesel"));
        Assert.Equal(["1-2 impossible-trip", "1-3 overweight", "1-4 overweight"], await town.Listed());

        Assert.Contains("Rejected: 2.", await town.Rule("reject", "--held-as", "overweight", "--count", "2"));
        Assert.Equal(["1-2 impossible-trip"], await town.Listed());
        await town.Cw("audit", "verify");
    }

    private async Task<string> Refused(params string[] arguments) =>
        (await town.Space.OnStore(["tickets", .. arguments, "--by", "Fee office", "--reason", "Checked."])).Expect(ExitCode.BadInput).Errors;
}
