using CwPipeline.Core;
using CwPipeline.Core.Networks;
using CwPipeline.Core.Solver;
using CwPipeline.Core.Solver.Exact;
using CwPipeline.Core.Solver.Model;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Solver;

public class RoadPlanningTests
{
    [Theory]
    [InlineData(Engine.Scip)]
    [InlineData(Engine.Highs)]
    [InlineData(Engine.CpSat)]
    public void From_cold_an_engine_finds_the_optimum_of_the_separately_written_model(Engine engine)
    {
        var compared = 0;
        foreach (var seed in Enumerable.Range(1 + 6 * (int)engine, 6 * RandomDay.Effort))
        {
            var day = RandomDay.OnTheRoad(seed);
            var scheme = RandomDay.Scheme(day, seed);
            using var reference = new ReferenceModel(day);
            if (reference.Answer(scheme, Goal.MostProfit) is not { } optimum)
            {
                continue;
            }

            var question =
                new AnswerScheme("network", "scheme", Goal.MostProfit, Precision.WholeTrucks, 1, null) { Engine = new(engine, IsCold: true) };
            var verdict = day.Check(new CarrierOptimizer().Answer(question, day.Network(), scheme, CancellationToken.None).Plan, scheme);

            Assert.True(verdict.IsValid, $"Seed {seed}: {string.Join('\n', verdict.Violations)}");
            Assert.Equal(optimum.Profit, verdict.Figures.Profit, 0.01);
            compared++;
        }

        Assert.NotEqual(0, compared);
    }

    [Fact]
    public void A_driver_takes_the_break_while_the_truck_charges_if_the_shift_has_no_time_for_both()
    {
        var day = OneElectricTruck(kwh: 70).WithSite("C", site => site with { ServiceMinutes = 20 })
            .WithSettings(all => all with { ShiftHours = 2, Breaks = [new(20, new(500, 580))] });

        var solved = day.Solve();

        Assert.True(solved.Verdict.IsValid);
        Assert.Single(solved.Plan.Orders, order => order.To == "C");
    }

    [Fact]
    public void Two_trucks_take_turns_at_a_charger_with_one_bay()
    {
        var day = (OneElectricTruck(kwh: 70) with { Demand = [new("S", "mixed", 60)] }).WithFleet("electric", fleet => fleet with { Trucks = 2 })
            .WithSite("C", site => site with { ServiceMinutes = 20 }).WithSettings(all => all with { ShiftHours = 2.5 });

        var solved = day.Solve();

        var calls = solved.Plan.Orders.Where(order => order.To == "C").Select(order => order.Arrive).Order().ToList();
        Assert.True(solved.Verdict.IsValid);
        Assert.Equal(2, calls.Count);
        Assert.InRange(calls[1], calls[0].AddMinutes(20), day.ShiftEnd());
    }

    [Fact]
    public void Steady_tours_visit_fewer_sites_for_the_same_profit_and_pollution()
    {
        var day = ScenarioFolder.Load(Path.Combine(AppContext.BaseDirectory, "samples", "district"));
        day = day.WithSettings(all => all with { ShiftHours = 5 }) with { Demand = [.. day.Demand.Select(row => row with { Tonnes = 120 })] };

        var (steady, plain) = (Solve(isSteady: true), Solve(isSteady: false));

        Assert.Equal(plain.Profit, steady.Profit, 1e-6);
        Assert.Equal(plain.Verdict.Figures.Pollution, steady.Verdict.Figures.Pollution, 1e-6);
        Assert.InRange(SitesVisited(steady), 1, SitesVisited(plain) - 1);

        // A cost by the km puts both days under the rules of the road, so that they differ only in the swaps.
        Solved Solve(bool isSteady) => day.WithFleet("diesel", fleet => fleet with { CostPerKm = 0.1 })
            .WithSettings(all => all with { SteadyTours = isSteady }).Solve();

        static int SitesVisited(Solved solved) => solved.Plan.Orders.Select(order => (order.Truck, order.To)).Distinct().Count();
    }

    [Fact]
    public void An_export_has_a_column_for_each_break_and_each_charge_and_no_name_twice()
    {
        var day = TinyDay.WithCharger.WithSettings(all => all with
        {
            Breaks = [new(20, new(510, 570))],
            Traffic = [new(new(480, 530), 1.5)],
        });
        var network = RoadRules.ApplyTo(day.Network());
        var model = new CarrierModel(network, Objective.Of(network, Scheme.Market, Goal.MostProfit));
        var program = new IntegerProgram(model, model.Quotas);
        var names = Enumerable.Range(0, program.Values.Count).Select(program.NameOf).ToList();

        Assert.Distinct(names);
        Assert.Contains(names, name => name.StartsWith("break_", StringComparison.Ordinal));
        Assert.Contains("kwh_f2_k1_t0", names);
    }

    /// <summary>Two loads take 70 kWh from depot to depot, and its reserve is a tenth of the battery.</summary>
    private static Scenario OneElectricTruck(double kwh) =>
        TinyDay.WithCharger with { Fleets = [TinyDay.WithCharger.Fleets[1] with { BatteryKwh = kwh }] };
}
