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
    [InlineData("2,D2,TIP,2026-03-02 09:19,15,,soil", "impossible-trip")]
    [InlineData("2,D2,TIP,2026-03-02 09:20,15,,soil", "30.00")]
    [InlineData("2,D2,TIP,2026-03-02 15:00,3.74,S1,soil", "underweight")]
    [InlineData("2,D2,TIP,2026-03-02 15:00,15,FILL,soil", "wrong-route")]
    [InlineData("2,D2,TIP,2000-01-01 00:03,15,S1,soil", "bad-time")]
    [InlineData("1,川A12345,TIP,2026-03-20 15:00,14,S1,soil", "28.00")]
    [InlineData("1,D2,TIP,2025-02-28 15:00,15,S1,soil", "30.00")]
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

        await strict.Settle(strict.Tickets(Row("5", "2026-03-03 08:05")));
        await strict.Settle(strict.Tickets(Row("4", "2026-03-03 07:55")));
        Assert.Contains("3-1 impossible-trip", await strict.Listed());
    }

    [Fact]
    public async Task A_trace_holds_a_ticket_that_it_contradicts_and_measures_the_kilometres_unless_the_roads_are_longer()
    {
        // The truck stands at TIP from 09:00 to 09:10, and is back at the yard by 09:34.
        var trace = town.Write("trace.csv", string.Join('\n', Enumerable.Range(-24, 180).Select(minute =>
            $"D2,{new DateTime(2026, 3, 2, 9, 0, 0).AddMinutes(minute):s},{Latitude(Math.Clamp(14.5 - Math.Abs(minute - 5) / 2.0, 0, 12))},104.1")
            .Prepend("truck,time,lat,lon")));

        Assert.Equal(["30.00", "not-seen"], await town.Settle(town.Tickets(Row("1", "08:57"), Row("2", "11:00")), "--gps", trace));
        var measured = Assert.Single(town.Table("diesel-km.csv"));
        Assert.Equal(("trace", 24), (measured["source"], Math.Round(double.Parse(measured["km"], null), 1)));

        Assert.Equal(["not-seen", "30.00"], await town.Settle(town.Tickets(Row("3", "10:30"), Row("4", "14:00"))));
        Assert.Equal(
            ["2026-03-02", "D2", "diesel", "North Haulage", "roads", "44", "0.5", "22.00", "12.00"], town.Table("diesel-km.csv")[0].Values.Take(9));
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
    [InlineData("2,D2,TIPP,2026-03-03 09:00,15,,", "The site 'TIPP' is not in the sites table.")]
    [InlineData("2,D2,TIP,soon,15,,", "time is 'soon'")]
    [InlineData("2,D2,TIP,2026-03-02 12:00,,,", "It has no weight.")]
    [InlineData("2,,TIP,2026-03-02 12:00,15,,", "It names no truck.")]
    [InlineData(",D2,TIP,2026-03-02 12:00,15,,", "It has no number.")]
    public async Task An_incomplete_row_is_held_once_and_the_rest_of_its_file_is_settled(string row, string evidence)
    {
        var tickets = town.Tickets(Row("1", "09:00"), row);

        Assert.Equal(["30.00", "incomplete"], await town.Settle(tickets));
        Assert.Contains(town.Table("remarks.csv"), remark => remark["row"] == "3" && remark["remark"].Contains(evidence, StringComparison.Ordinal));
        await town.Settle(tickets);
        Assert.Single(await town.Listed());
    }

    [Fact]
    public async Task Numbers_that_a_spreadsheet_has_rounded_refuse_the_file()
    {
        var outcome = await town.Space.Do("settle", town.Tickets(Row("1", "09:00"), Row("2.02603E+13", "12:00")));

        Assert.Contains("tickets-1.csv, row 3: ticket is '2.02603E+13', which a spreadsheet has rounded", outcome.Expect(ExitCode.BadInput).Errors);
        Assert.Equal(["30.00"], await town.Settle(town.Tickets(Row("1", "09:00"))));
    }

    [Fact]
    public async Task A_column_that_gives_every_row_one_number_is_refused()
    {
        var outcome = await town.Space.Do(
            "settle", town.Tickets(Enumerable.Range(0, 1001).Select(kg => Row("1", "09:00", tonnes: $"14.{kg:0000}1"))));

        Assert.Contains("over 1,000 tickets have the number '1'", outcome.Expect(ExitCode.BadInput).Errors);
    }

    [Theory]
    [InlineData("S1,soil,3", "2.9", "5.80")]
    [InlineData("S1,soil,3", "0.5", "underweight")]
    [InlineData("S1,soil,8", "2.9", "underweight")]
    [InlineData("S1,soil,45", "3.75", "7.50")]
    public async Task A_light_load_is_paid_only_if_its_site_asked_for_so_little(string demand, string tonnes, string expected)
    {
        town.Space.Edit("demand.csv", "S1,soil,45", demand);

        Assert.Equal([expected], await town.Settle(town.Tickets(Row("1", "09:00", tonnes: tonnes))));
    }

    [Fact]
    public async Task A_load_must_be_one_that_its_origin_has_and_gives_to_that_carrier_and_that_the_fleet_carries()
    {
        town.Space.Edit("demand.csv", "FILL,soil,15", "FILL,rubble,15");
        town.Space.Edit("fleets.csv", ",carrier", ",carrier,carries");
        town.Space.Edit("fleets.csv", "South Haulage", "South Haulage,soil");
        string[] rows = [Row("1", "09:00", site: "PLANT", load: "S1,rubble"), Row("2", "09:00", "electric-1", "FILL", "10", "PLANT,rubble")];
        Assert.Equal(["wrong-material", "wrong-material"], await town.Settle(town.Tickets(rows), "--dry-run"));

        town.Space.Edit("sites.csv", ",accepts", ",accepts,carrier");
        town.Space.Edit("sites.csv", "104.1,2,,\nTIP", "104.1,2,,,South Haulage\nTIP");

        Assert.Equal(["wrong-route", "3.50"], await town.Settle(town.Tickets(Row("1", "09:00"), Row("2", "09:00", "electric-1", tonnes: "10"))));
    }

    [Fact]
    public async Task The_later_tickets_are_over_the_demand_whichever_came_first_and_a_cancellation_makes_room()
    {
        await town.Settle(town.Tickets(Enumerable.Range(2, 4).Select(hour => Row($"{hour}", $"1{hour}:00"))));

        await town.Settle(town.Tickets(Row("1", "11:00")));
        Assert.Equal(["1-4 over-demand"], await town.Listed());

        await town.Settle(town.Tickets(Row("3", "13:00", tonnes: "-15")));
        Assert.Empty(await town.Listed());

        // A date with no demand of its own gets one load's grace.
        Assert.Equal(["30.00", "over-demand"], await town.Settle(town.Tickets(Row("6", "2026-03-08 09:00"), Row("7", "2026-03-08 11:00"))));
    }

    [Theory]
    [InlineData("01:55 02:40 02:20 03:05", "30.00 30.00 30.00 30.00")]
    [InlineData("02:30 02:32", "30.00 30.00")]
    [InlineData("01:50 02:00", "30.00 30.00")]
    [InlineData("02:30+02:00 02:32+02:00", "30.00 duplicate")]
    public async Task In_the_hour_that_the_clocks_repeat_a_time_takes_the_reading_that_fits(string times, string expected)
    {
        using var berlin = new Weighbridge(""", "timeZone": "Europe/Berlin", "shiftStart": "20:00" """);
        berlin.Space.Edit("demand.csv", "2026-03-02", "2026-10-24");
        var tickets = berlin.Tickets(times.Split(' ').Select((time, at) => Row($"{at + 1}", $"2026-10-25 {time}")));

        Assert.Equal(expected, string.Join(' ', await berlin.Settle(tickets)));
        await berlin.Settle(tickets);
        Assert.Equal(times.Split(' ').Length, (await berlin.Listed("--status", "all")).Length);
    }

    [Fact]
    public async Task Too_many_tickets_are_refused_before_any_is_read()
    {
        var outcome = await town.Space.Do("settle", town.Tickets(Enumerable.Repeat("x", 510_000)));

        Assert.Equal("cw: tickets-1.csv: it is over the limit of 500,000 tickets at a time [E105]", outcome.Expect(ExitCode.BadInput).Errors.Trim());
    }
}
