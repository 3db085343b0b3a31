using CwPipeline.Core.Networks;
using CwPipeline.Domain;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.NetworkBuilder;

public class NetworkTests
{
    [Fact]
    public void It_holds_only_the_legs_that_the_rules_allow() =>
        Assert.Equal(["DS", "DF", "SB", "SF", "BD", "BS", "BF", "FD", "FS"], DieselLegs(TinyDay.Scenario).Keys);

    [Fact]
    public void Facilities_send_stock_only_when_production_falls_short() =>
        Assert.Contains("FB", DieselLegs(TinyDay.Scenario with { Demand = [new("S", "mixed", 15), new("B", "mixed", 30)] }).Keys);

    [Theory]
    [InlineData(RuleSet.Operations, 9)]
    [InlineData(RuleSet.Paper, 10)]
    public void A_leg_departs_only_when_a_truck_can_be_there_and_still_get_home(RuleSet rules, int last)
    {
        var leg = DieselLegs(TinyDay.Scenario.WithSettings(settings => settings with { Rules = rules }))["SB"];

        Assert.Equal((2, last), (leg.FirstDeparture, leg.LastDeparture));
    }

    [Fact]
    public void A_site_that_is_never_open_has_no_legs() =>
        Assert.DoesNotContain(DieselLegs(TinyDay.Scenario.WithSite("B", site => site with { OpenHours = [new(0, 60)] })).Keys, name =>
            name.Contains('B'));

    [Fact]
    public void A_site_has_bays_only_in_intervals_that_it_is_open_throughout() =>
        Assert.Equal([0, 0, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0], TinyDay.Scenario.WithSite("B", site => site with { OpenHours = [new(495, 525)] })
            .Network().Sites[2].Bays);

    [Theory]
    [InlineData(31, 0, 45_000)]
    [InlineData(30, 0, 30_000)]
    [InlineData(300, 0.02, 306_000)]
    public void A_band_reaches_to_whole_loads_or_the_tolerance(double tonnes, double tolerance, long mostKg)
    {
        var scenario = TinyDay.Scenario.WithSettings(settings =>
            settings with { SurplusTolerance = tolerance }) with
        { Demand = [new("S", "mixed", tonnes)] };

        Assert.Equal(new Band(1, 0, (long)tonnes * 1000, mostKg), Assert.Single(scenario.Network().Bands));
    }

    [Fact]
    public void Without_a_table_distances_come_from_coordinates()
    {
        var scenario = TinyDay.Scenario with
        {
            Roads = null,
            Sites = [new("D", SiteKind.Depot, 0) { Location = new(60, 10) }, new("S", SiteKind.Production, 1) { Location = new(60, 11) }],
        };

        var roads = OfflineRoads.Of(scenario);

        // A degree of longitude at 60° north is half of 111.195 km.
        Assert.Equal(RoadSource.Coordinates, roads.Source);
        Assert.All(roads.Roads, road => Assert.Equal(55.597 * 1.35, road.Km, 0.01));
    }

    [Fact]
    public void A_network_past_the_limit_is_refused()
    {
        var sites = Enumerable.Range(0, 400).Select(n => new Site($"{n}", n % 2 == 0 ? SiteKind.Production : SiteKind.Backfill, 1)).ToList();
        var scenario = TinyDay.Scenario.WithSettings(settings => settings with { ShiftHours = 24, IntervalMinutes = 1 }) with
        {
            Roads = null,
            Sites = [.. sites.Append(new Site("D", SiteKind.Depot, 0)).Select(site => site with { Location = new(30, 104) })],
            Demand = [.. sites.Select(site => new Demand(site.Id, "mixed", 15))],
        };

        Assert.Contains("over the limit", Assert.Throws<BadInputException>(scenario.Network).Message);
    }

    private static Dictionary<string, Leg> DieselLegs(Scenario scenario)
    {
        var network = scenario.Network();
        return network.Legs.Where(leg => leg.Fleet == 0).ToDictionary(leg => network.Sites[leg.From].Id + network.Sites[leg.To].Id);
    }
}
