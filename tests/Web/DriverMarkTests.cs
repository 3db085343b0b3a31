using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Nights.Drivers;
using CwPipeline.Tests.Support;
using static CwPipeline.Tests.Support.TinyDay;

namespace CwPipeline.Tests.Web;

/// <summary>Reports against replanned orders that are written by hand. The truck's legs leave in the intervals 0, 2, 4, 6 and 8.</summary>
public class DriverMarkTests
{
    private const string Truck = "t1";

    private static readonly Plan First = TinyDay.Plan;

    [Theory]
    [InlineData(3.5, true)]
    [InlineData(6, false)]
    public void A_drop_that_the_replan_took_as_not_begun_disagrees_only_if_it_was_done_before_the_replan(double done, bool disagrees)
    {
        var replan = new Replan(First, At(4), []) { Progress = [new(Truck, At(4), LastLeg: 1) { ReadyAt = At(4) }] };

        Assert.Equal(disagrees, Open(replan, First, Report(ReportKind.Drop, 2, done)).MarksDisagree);
    }

    [Fact]
    public void An_early_truck_does_not_disagree_with_another_carriers_replan()
    {
        var (replan, early) = (new Replan(First, At(2), []), Report(ReportKind.Drop, 2, 1.9));

        Assert.Equal((true, false), (Open(replan, First, early).MarksDisagree, Open(replan with { Carrier = "Other" }, First, early).MarksDisagree));
    }

    [Fact]
    public void A_stray_mark_counts_until_the_driver_has_gone_on_and_a_replan_has_passed_it()
    {
        var orders = new Plan([.. Tour(Truck, "diesel", 0, "D S F S F D")]);
        var (stray, next) = (Report(ReportKind.Drop, 2, 3), Report(ReportKind.Load, 3, 6));

        Assert.True(Open(new Replan(First, At(2), []), orders, stray, next).MarksDisagree);
        Assert.True(Open(new Replan(orders, At(6), []), orders, stray).MarksDisagree);
        Assert.False(Open(new Replan(orders, At(6), []), orders, stray, next).MarksDisagree);
        var log = new DriverLog(Truck, orders.Orders, [stray]);
        Assert.Equal((null, "B"), (log.LastMark, log.FurthestTask.Site));
    }

    [Fact]
    public void A_load_that_must_go_back_to_the_depot_keeps_its_mark()
    {
        var orders = new Plan([.. Tour(Truck, "diesel", 0, "D S D")]);
        var replan = new Replan(First, At(3), []) { Progress = [new(Truck, At(3), 2) { TurnedAwayFrom = "B" }] };
        DriverReport[] reports = [Report(ReportKind.Load, 1, 2), Report(ReportKind.Drop, 2, 3) with { Kind = ReportKind.TurnedAway }];

        var log = new DriverLog(Truck, orders.Orders, reports);

        Assert.Equal(OpenReports.None, Open(replan, orders, reports));
        Assert.Equal((reports[0], "D", null), (log.MarkOf(log.Tasks[0]), log.NextTask.Site, log.Position.TurnedAway));
    }

    [Fact]
    public void A_truck_that_is_sent_back_to_the_same_gate_can_be_turned_away_again()
    {
        var later = First.WithLeg(2, order => order with { Arrive = At(4) });
        var replan = new Replan(First, At(3), []) { Progress = [new(Truck, At(3), 2) { TurnedAwayFrom = "B" }] };
        var once = Report(ReportKind.Drop, 2, 3) with { Kind = ReportKind.TurnedAway };
        var again = once with { Id = "again", At = At(4), Task = once.Task with { Load = later.Orders[1] } };

        Assert.Equal((null, again), (Open(replan, later, once).TurnedAway, Open(replan, later, once, again).TurnedAway));
    }

    [Fact]
    public void An_undone_mark_disagrees_while_a_replan_keeps_the_truck_ahead_of_the_clock_for_it()
    {
        var mark = Report(ReportKind.Drop, 4, 1);
        var undo = new DriverReport("undo", Truck, ReportKind.Undo, At(1)) { Undoes = mark.Id };
        var replan = new Replan(First, At(2), []);

        Assert.True(Open(replan with { Progress = [new(Truck, At(2), 4)] }, First, mark, undo).MarksDisagree);
        Assert.False(Open(replan, First, mark, undo).MarksDisagree);
        var log = new DriverLog(Truck, First.Orders, [mark, undo]);
        Assert.Equal((false, true, null), (log.HasReported, log.HasEverReported, log.FurthestTask));
    }

    private static DriverReport Report(ReportKind kind, int leg, double interval) =>
        new($"{kind}-{leg}", Truck, kind, At(interval)) { Task = StopTask.Of(First.Orders).Single(task => (task.Kind, task.Leg) == (kind, leg)) };

    private static OpenReports Open(Replan replan, Plan orders, params DriverReport[] reports) => OpenReports.Of(
        new DriverLog(Truck, orders.Orders, reports), new NightOrders(TinyDay.Scenario with { Replan = replan }, orders, Guid.Empty, replan.At));
}
