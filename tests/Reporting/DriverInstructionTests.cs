using System.Net;
using System.Text;
using CwPipeline.Core.Replanning;
using CwPipeline.Core.Verification;
using CwPipeline.Domain.Checking;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Nights.Drivers;
using CwPipeline.Platform.Web;
using CwPipeline.Reporting.Localization;
using CwPipeline.Reporting.Outputs;
using CwPipeline.Reporting.Views;
using CwPipeline.Tests.Support;
using CwPipeline.WebConsole.Views;
using static CwPipeline.Tests.Support.TinyDay;

namespace CwPipeline.Tests.Reporting;

/// <summary>What a schedule and its sheets tell a driver besides the legs: waits, diversions, and to stay at the depot.</summary>
public class DriverInstructionTests
{
    /// <summary>The truck is loaded at S by 08:20, and leaves for F at 08:50.</summary>
    private static readonly Plan Waiting = new([.. RoadDay.Tour("t1", "diesel", "D S F D", 0, 5, 7)]);

    private static readonly Scenario Day = TinyDay.Scenario.WithSite("F", site => site with { Zones = ["core"] });

    [Theory]
    [InlineData("Plan", "Wait until 08:50, to keep to the planned times.")]
    [InlineData("Ban", "Wait until 08:50: a ban forbids this drive before then.")]
    [InlineData("NotOpen", "Wait until 08:50: F is not open yet.")]
    [InlineData("Closed", "Wait until 08:50: F is closed for now.")]
    [InlineData("Bays", "Wait until 08:50, for your turn at the bays of F.")]
    [InlineData("Late", "Running late: leave at 08:50.")]
    [InlineData("Break", "Wait until 08:50: your break falls in this time.")]
    public void A_wait_says_why_and_until_when(string reason, string line)
    {
        var day = reason switch
        {
            "Ban" => Day with { Bans = [new Ban { Zone = "core", Hours = [new(8 * 60, 8 * 60 + 50)] }] },
            "NotOpen" => Day.WithSite("F", site => site with { OpenHours = [new(9 * 60, 17 * 60)] }),
            "Closed" => Day with { Replan = new(Waiting, At(1), [new(DisruptionKind.Closure, "F", At(1), At(1)) { Until = At(6) }]) },
            "Late" => Day with { Replan = new(Waiting, At(2), []) { Progress = [new("t1", At(2), 1) { ReadyAt = At(5), IsLate = true }] } },
            "Break" => Day.WithSettings(settings => settings with { Breaks = [new(20, new(8 * 60 + 20, 9 * 60))] }),
            _ => Day,
        };
        var other = reason == "Bays" ? RoadDay.Tour("t2", "diesel", "D S F D", 2, 4, 6) : [];

        var schedule = new DispatchSchedule(RoadDay.Checked(day, new Plan([.. Waiting.Orders, .. other])));

        Assert.Equal([null, new TruckWait(Enum.Parse<WaitReason>(reason), At(2), At(5)), null], schedule.Trucks[0].Legs.Select(leg => leg.Wait));
        Assert.Contains(line, Sheets(schedule));
        Assert.DoesNotContain(line[..8], Sheets(schedule, "zh"));
    }

    [Fact]
    public void A_break_that_fills_its_wait_is_written_once()
    {
        var day = Day.WithSettings(settings => settings with { Breaks = [new(30, new(8 * 60 + 20, 9 * 60))] });

        var schedule = new DispatchSchedule(RoadDay.Checked(day, Waiting));

        Assert.Equal(WaitReason.Break, schedule.Trucks[0].Legs[1].Wait.Reason);
        Assert.Contains("Break from 08:20 to 08:50 at S", Sheets(schedule));
        Assert.DoesNotContain("Wait until", Sheets(schedule));
    }

    [Fact]
    public void A_carrier_is_told_that_its_truck_waits_for_a_bay_but_not_for_whom()
    {
        var day = Day.WithFleet("diesel", fleet => fleet with { Carrier = "Own" }).WithFleet("electric", fleet => fleet with { Carrier = "Rival" });
        var plan = new Plan([.. Waiting.Orders, .. RoadDay.Tour("rival-1", "electric", "D S F D", 2, 4, 6)]);

        var sheets = Sheets(new DispatchSchedule(RoadDay.Checked(day, plan)).ForCarrier("Own"));

        Assert.Contains("for your turn at the bays of F", sheets);
        Assert.DoesNotContain("rival", sheets, StringComparison.OrdinalIgnoreCase);
    }

    [Theory]
    [InlineData("D S F D", 2, "B", "Do not unload at B. Take the load to F.")]
    [InlineData("D S F D", 2, "F", "Do not unload at F before 08:30.")]
    [InlineData("D S D", 2, "F", "Do not unload at F. No tip can take the load, so take it to D.")]
    [InlineData("D S D", 1, "S", "There is no load for this truck at S.")]
    public void A_truck_that_was_turned_away_is_told_where_its_load_goes(string stops, int leg, string gate, string line)
    {
        var replan = new Replan(Waiting, At(3), []) { Progress = [new("t1", At(1), leg) { TurnedAwayFrom = gate }, new("t1", At(3), leg)] };

        var schedule = Unchecked(Day with { Replan = replan }, new Plan([.. Tour("t1", "diesel", 0, stops)]));

        Assert.Equal(leg, Assert.Single(schedule.Trucks[0].Legs, each => each.TurnedAwayFrom == gate).Leg);
        Assert.Contains(line, Sheets(schedule));
    }

    [Fact]
    public void A_truck_that_an_earlier_replan_stood_down_stays_on_the_board_until_it_accepts()
    {
        Truck[] stoodDown = [new("t2", "diesel") { Driver = "Second", Phone = "555 0102" }, new("t1", "diesel")];
        var day = Day.WithFleet("diesel", fleet => fleet with { Carrier = "Own" });

        var schedule = new DispatchSchedule(RoadDay.Checked(day with { Replan = new(Waiting, At(2), []) { StoodDown = stoodDown } }, Waiting));

        Assert.Equal([("t1", null), ("t2", ChangeKind.Withdrawn)], schedule.ForCarrier("Own").Trucks.Select(truck => (truck.Truck, truck.Change)));
        Assert.Contains("Stay at the depot.", Sheets(schedule));
        var row = Board(schedule).Trucks.Items.Single(truck => truck.Truck == "t2");
        Assert.Equal(("Second", "555 0102", true), (row.Driver, row.Phone, row.MustAccept));
    }

    [Fact]
    public void Pins_loads_on_broken_trucks_and_stranded_trucks_are_named()
    {
        Disruption[] facts = [new(DisruptionKind.Breakdown, "t1", At(3), At(2)), new(DisruptionKind.Edit, "t2", At(3), At(3))];
        var replan = new Replan(Waiting, At(3), facts) { Progress = [new("t1", At(3), 1) { Holds = "mixed" }] };

        var schedule = Unchecked(Day with { Replan = replan }, new Plan([Waiting.Orders[0], .. Tour("t2", "diesel", 1, "D S F")]));

        Assert.Equal([("mixed", false), (null, true)], schedule.Trucks.Select(truck => (truck.Holds, truck.IsPinned)));
        Assert.Equal([("t2", "F")], Board(schedule).Stranded.Select(truck => (truck.Truck, truck.StrandedAt)));
    }

    /// <summary>The schedule reads only the orders, so these need not be a whole day that the checker would pass.</summary>
    private static DispatchSchedule Unchecked(Scenario day, Plan plan) => new(
        new CheckedDay(day, day.Roads, 1, Scheme.Market, RoadDay.Checked().Dispatch with { Plan = plan }, null));

    private static LiveBoard Board(DispatchSchedule schedule)
    {
        var orders = new NightOrders(schedule.Day.Scenario, schedule.Day.Dispatch.Plan, Guid.Empty, At(0));
        var reported = schedule.Trucks.Select(truck => truck.Truck)
            .ToDictionary(truck => truck, truck => new ReportedTruck(truck, orders.Plan.Orders.Where(order => order.Truck == truck), [], orders));
        return LiveBoard.Of(schedule, reported, At(3), new Paging(null, null).Of);
    }

    private static string Sheets(DispatchSchedule schedule, string language = "en") =>
        WebUtility.HtmlDecode(Encoding.UTF8.GetString(OrderSheets.Write(schedule, Localizer.For(language)).Content));
}
