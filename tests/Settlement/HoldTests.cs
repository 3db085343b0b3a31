using CwPipeline.Host;
using static CwPipeline.Tests.Settlement.Weighbridge;

namespace CwPipeline.Tests.Settlement;

/// <summary>What a ticket earns, and when it is held.</summary>
public sealed class HoldTests : IDisposable
{
    private readonly Weighbridge town = new();

    public void Dispose() => town.Dispose();

    [Fact]
    public async Task A_ticket_earns_the_rebate_on_its_net_tonnes_and_the_bonus_on_its_road()
    {
        var tickets = town.Tickets(
            Row("1", "09:00", tonnes: "14.337"), Row("2", "09:00", "electric-3", "PLANT", "9.98"), Row("3", "09:00", "ELECTRIC-04", "FILL", "10"),
            Row("4", "09:00", "electric-5", "PLANT", "10", ","), Row("5", "09:00", "川A·12345", "PLANT"));

        // The second is 3.75 × 9.98 + 0.35 × 20 = 44.425, where doubles would round down.
        Assert.Equal(["28.67", "44.43", "10.50", "37.50", "0.00"], await town.Settle(tickets));
        Assert.Equal(
            ["ticket,truck,fleet,carrier,site,material,tonnes,fee,subsidy,status,reason", "1,D2,diesel,North Haulage,TIP,soil,14.337,3,28.67,paid,"],
            File.ReadLines(town.Space.Output("settlement.csv")).Take(2));
        Assert.Contains("earns no bonus", Assert.Single(town.Table("remarks.csv"))["remark"]);
    }

    [Theory]
    [InlineData("1,川A12345,TIP,2026-03-02 15:00,15,S1,soil", "duplicate")]
    [InlineData("0001,川A12345,TIP,2026-03-20 15:00,15,S1,soil", "duplicate")]
    [InlineData("2,d2,TIP,2026-03-02 09:05,12,S1,soil", "duplicate")]
    [InlineData("2,D3,TIP,2026-03-02 15:00,15,S1,soil", "unknown-truck")]
    [InlineData("2,diesel-1,TIP,2026-03-02 15:00,15,S1,soil", "unknown-truck")]
    [InlineData("2,electric-13,TIP,2026-03-02 15:00,10,S1,soil", "unknown-truck")]
    [InlineData("2,D2,TIP,2026-03-02 15:00,15,S1,rubble", "wrong-material")]
    [InlineData("2,D2,FILL,2026-03-02 15:00,15,S1,rubble", "wrong-material")]
    [InlineData("2,D2,S1,2026-03-02 15:00,15,,soil", "wrong-material")]
    [InlineData("2,D2,TIP,2026-03-02 15:00,16.501,S1,soil", "overweight")]
    [InlineData("2,D2,TIP,2026-03-02 15:00,16.5,S1,soil", "33.00")]
    [InlineData("2,D2,TIP,2026-03-02 09:19,15,S1,soil", "impossible-trip")]
    [InlineData("2,D2,TIP,2026-03-02 09:20,15,S1,soil", "30.00")]
    [InlineData("2,D2,PLANT,2026-03-02 09:09,15,,soil", "impossible-trip")]
    [InlineData("2,D2,TIP,2026-03-02T01:19Z,15,S1,soil", "impossible-trip")]
    public async Task A_second_ticket_is_judged_alike_in_the_same_file_and_in_a_later_one(string second, string expected)
    {
        Assert.Equal([expected, "30.00"], await town.Settle(town.Tickets(second, Row("1", "09:00")), "--dry-run"));

        await town.Settle(town.Tickets(Row("1", "09:00")));
        Assert.Equal([expected], await town.Settle(town.Tickets(second)));
    }

    [Fact]
    public async Task A_false_ticket_does_not_hold_up_the_sound_one_after_it() => Assert.Equal(
        ["30.00", "impossible-trip", "30.00"],
        await town.Settle(town.Tickets(Row("1", "09:00"), Row("2", "09:30", site: "FILL"), Row("3", "09:40"))));

    [Fact]
    public async Task An_earlier_ticket_that_comes_later_takes_back_the_one_that_it_makes_impossible()
    {
        await town.Settle(town.Tickets(Row("2", "09:10")));

        Assert.Equal(["0.00"], await town.Settle(town.Tickets(Row("1", "09:00", site: "PLANT"))));
        Assert.Contains("impossible-trip", await town.Cw("tickets"));

        // Only 44 km of charges are left: to S1, to PLANT, and home.
        Assert.Equal(["1 -22.00"], await town.Periods());
        await town.Cw("audit", "verify");
    }

    [Fact]
    public async Task The_tolerance_is_a_setting_and_a_shift_round_the_clock_is_checked_across_its_dates()
    {
        using var strict = new Weighbridge(""", "overloadTolerance": 0, "shiftHours": 24""");

        Assert.Equal(
            ["30.00", "impossible-trip", "overweight"],
            await strict.Settle(strict.Tickets(Row("1", "07:55"), Row("2", "08:05"), Row("3", "12:00", tonnes: "15.02"))));
    }

    [Fact]
    public async Task A_trace_holds_a_ticket_that_it_contradicts_and_measures_the_kilometres_only_if_it_covers_the_day()
    {
        // The truck stands at TIP from 09:00 to 09:10, and is back at the yard by 09:34.
        var trace = town.Write("trace.csv", string.Join('\n', Enumerable.Range(-24, 180).Select(minute =>
            $"D2,{new DateTime(2026, 3, 2, 9, 0, 0).AddMinutes(minute):s},{Latitude(Math.Clamp(14.5 - Math.Abs(minute - 5) / 2.0, 0, 12))},104.1")
            .Prepend("truck,time,lat,lon")));

        Assert.Equal(["30.00", "not-seen"], await town.Settle(town.Tickets(Row("1", "08:57"), Row("2", "11:00")), "--gps", trace));
        var measured = Assert.Single(town.Table("diesel-km.csv"));
        Assert.Equal(("trace", 24), (measured["source"], Math.Round(double.Parse(measured["km"], null), 1)));

        Assert.Equal(["not-seen", "30.00"], await town.Settle(town.Tickets(Row("3", "10:30"), Row("4", "14:00"))));
        Assert.Equal(["2026-03-02", "D2", "diesel", "North Haulage", "roads", "44", "0.5", "22.00", "12.00"], town.Table("diesel-km.csv")[0].Values);
        Assert.Equal(["2 38.00"], await town.Periods());
    }

    [Theory]
    [InlineData("磅单号,车号,供货单位,收货单位,品名,毛重,皮重,净重,毛重时间,皮重时间\nA1,川A 12345,一号工地,东郊消纳场,soil,29840,15500,14340,2026/3/2 9:00:05,2026/3/2 9:08")]
    [InlineData("过磅明细 单位：kg\n磅单号,车号,收货单位,毛重,皮重,毛重时间\nA1,川A12345,TIP,29840,15500,2026-03-02 09:00\n合计,,,29840,15500,")]
    [InlineData("Ticket No;Vehicle;Site;Date;Time;Net (kg)\nA1;川A-12345;tip;2026-03-02;09:00;14340")]
    [InlineData("ticket,truck,site,time,gross_t,tare_t\nA1,川A12345,TIP,2026-03-02T09:00+08:00,29.84,15.5")]
    public async Task Exports_are_read_as_weighbridges_write_them(string export)
    {
        Assert.Equal(["28.68"], await town.Settle(town.Write("export.csv", export)));
        Assert.Equal(["A1", "川A12345", "diesel", "North Haulage", "TIP", "soil", "14.34"], town.Table("settlement.csv")[0].Values.Take(7));
    }

    [Theory]
    [InlineData("2,D2,TIPP,2026-03-03 09:00,15,,", "row 3: the site 'TIPP' is not in the sites table")]
    [InlineData("2,D2,TIP,soon,15,,", "row 3: time is 'soon'")]
    [InlineData("2,D2,TIP,2026-03-02 12:00,,,", "row 3: the net weight")]
    [InlineData("2,D2,TIP,2026-03-02 12:00,-15,,", "row 3: net_t is -15")]
    [InlineData(",D2,TIP,2026-03-02 12:00,15,,", "row 3: ticket is empty")]
    [InlineData("2.02603E+13,D2,TIP,2026-03-02 12:00,15,,", "row 3: ticket is '2.02603E+13', which a spreadsheet has rounded")]
    public async Task A_file_with_a_bad_row_is_refused_whole(string row, string message)
    {
        var outcome = await town.Space.Do("settle", town.Tickets(Row("1", "09:00"), row));

        Assert.Contains($"tickets-1.csv, {message}", outcome.Expect(ExitCode.BadInput).Errors);
        Assert.Equal(["30.00"], await town.Settle(town.Tickets(Row("1", "09:00"))));
    }

    [Fact]
    public async Task Too_many_tickets_are_refused_before_any_is_read()
    {
        var outcome = await town.Space.Do("settle", town.Tickets(Enumerable.Repeat("x", 510_000)));

        Assert.Equal("cw: tickets-1.csv: it is over the limit of 500,000 tickets at a time [E105]", outcome.Expect(ExitCode.BadInput).Errors.Trim());
    }
}
