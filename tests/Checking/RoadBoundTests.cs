using CwPipeline.Domain.Checking;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Checking;

/// <summary>The bound under the rules of the road, against the exact model and without the solver.</summary>
public class RoadBoundTests
{
    private const double Slack = 1e-6;

    private static readonly Certificate NoPrices = new(15, [], []);

    public static TheoryData<int> Seeds => [.. RandomDay.Seeds(25)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void No_prices_prove_less_than_the_optimum(int seed)
    {
        var (scenario, random) = (RandomDay.OnTheRoad(seed), new Random(seed));
        var scheme = RandomDay.Scheme(scenario, seed);
        using var exact = new ReferenceModel(scenario, mayFallShort: true);
        var optimum = exact.Answer(scheme, Goal.MostProfit);

        for (var scale = 0.01; scale < 100; scale *= 2)
        {
            var prices = RandomPrices(scenario, random, scale);

            Assert.InRange(BoundChecker.MostProfit(scenario, scenario.Roads, scheme, prices, Excused(scenario)), optimum.Profit - Slack, 1e12);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void With_one_truck_and_ample_tonnes_the_bound_is_the_optimum(int seed)
    {
        var scenario = OneTruck(RandomDay.OnTheRoad(seed));
        var scheme = RandomDay.Scheme(scenario, seed);
        using var exact = new ReferenceModel(scenario, mayFallShort: true);

        var bound = BoundChecker.MostProfit(scenario, scenario.Roads, scheme, NoPrices, Excused(scenario));

        Assert.Equal(exact.Answer(scheme, Goal.MostProfit).Profit, bound, Slack);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_battery_that_never_binds_changes_no_bound(int seed)
    {
        var day = RandomDay.OnTheRoad(seed);
        day = day.WithoutRoads(road => road.To.StartsWith('C'));
        var prices = RandomPrices(day, new Random(seed), 3);
        prices = prices with { Branch = new(day.Fleets[0].Id, 0, prices, prices) };

        Assert.Equal(Bound(null), Bound(1e4), Slack);

        double Bound(double? kwh) => BoundChecker.MostProfit(
            day with { Fleets = [.. day.Fleets.Select(fleet => fleet with { BatteryKwh = kwh })] }, day.Roads, Scheme.Market, prices, []);
    }

    /// <summary>A truck is served at S in intervals 1 to 3, since it has no time to come later.</summary>
    [Fact]
    public void An_arrival_pays_for_each_interval_of_its_service()
    {
        var day = TinyDay.Scenario.WithSettings(settings => settings with { ShiftHours = 7 / 6.0 })
            .WithSite("S", site => site with { ServiceMinutes = 30, TrucksPerInterval = 5 })
            .WithFleet("electric", fleet => fleet with { Trucks = 0 });
        var prices = NoPrices with { Bays = [new("S", [0, 1, 2, 4, 8])] };

        Assert.Equal(5 * 15 + 2 * (375 - 100 - 30 - 7), BoundChecker.MostProfit(day, day.Roads, Scheme.Market, prices, []), Slack);
    }

    /// <summary>The first break ends at 08:15, off the grid, where the second begins. Only a start at 08:30 leaves time for a load.</summary>
    [Fact]
    public void One_rest_may_hold_two_breaks()
    {
        var day = TinyDay.Scenario.WithSettings(settings => settings with
        {
            ShiftHours = 8 / 6.0,
            Breaks = [new(15, new(480, 495)), new(15, new(495, 510))],
        });

        Assert.Equal(2 * (375 - 100 - 30) + (375 - 200 - 15), BoundChecker.MostProfit(day, day.Roads, Scheme.Market, NoPrices, []), Slack);
    }

    /// <summary>Two loads need 70 kWh. With any less, the truck must call at the charger.</summary>
    [Theory]
    [InlineData(70, 750 - 200 - 25)]
    [InlineData(69.999, 750 - 200 - 30)]
    public void The_bound_and_the_plan_checker_agree_on_the_last_watt_hour(double kwh, double profit)
    {
        var day = OneTruck(TinyDay.WithCharger with { Fleets = [TinyDay.WithCharger.Fleets[1] with { BatteryKwh = kwh }] })
            .WithSettings(settings => settings with { BatteryReserve = 0, ShiftHours = 11 / 6.0 });

        Assert.Equal(profit, BoundChecker.MostProfit(day, day.Roads, Scheme.Market, NoPrices, Excused(day)), Slack);
    }

    [Fact]
    public void A_search_that_is_given_up_still_gives_an_upper_bound()
    {
        var day = TinyDay.WithCharger.WithFleet("electric", fleet => fleet with { BatteryKwh = 77.7 });
        var (facts, fleet) = (new ScenarioFacts(day, day.Roads), day.Fleets[1]);
        var graph = new TourGraph(facts, fleet, new FleetMoves(facts, fleet, new DrivePricer(facts, Scheme.Market).Profit));
        var values = graph.Moves.NetValues(new PricedQuotas(facts, NoPrices, [], day.Fleets));
        var prices = graph.ArrivalPrices(new PricedBays(facts, NoPrices));

        var (exact, loose) = (Best(BestBatteryTour.LabelLimit), Best(labelLimit: 0));

        Assert.Equal(750 - 200 - 30, exact, Slack);
        Assert.InRange(loose, exact + 1, BestTour.Value(graph, values, prices));

        double Best(int labelLimit) => new BestBatteryTour(facts, fleet, graph, labelLimit).Value(values, prices, floor: 0);
    }

    private static List<Shortfall> Excused(Scenario scenario) =>
        [.. scenario.Demand.Select(row => new Shortfall(row.Site, row.Material, row.Tonnes))];

    /// <summary>No limit on tonnage binds, so the best tour is the best plan.</summary>
    private static Scenario OneTruck(Scenario scenario) => scenario with
    {
        Fleets = [scenario.Fleets[0] with { Trucks = 1 }],
        Trucks = [],
        Sites = [.. scenario.Sites.Select(site => site with { DailyLimit = null })],
        Demand = [.. scenario.Demand.Select(row => row with { Tonnes = row.Site.StartsWith('B') ? 2000 : 500 })],
    };

    private static Certificate RandomPrices(Scenario scenario, Random random, double scale)
    {
        return new Certificate(
            scenario.Fleets[0].Payload,
            [.. scenario.Sites.Select(site => new BayPrices(site.Id, [.. Enumerable.Range(0, 18).Select(_ => Price() - scale / 2)]))],
            [.. scenario.Demand.Select(row => new TonnagePrice(row.Site, row.Material, Price(), Price()))]);

        double Price() => scale * (random.NextDouble() * 1.2 - 0.2);
    }
}
