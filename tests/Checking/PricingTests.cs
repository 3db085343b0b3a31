using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Checking;

public class PricingTests
{
    // Litres over 5 km at 30 km/h: half of the 10 km worked in EmissionModelTests.
    private const double Empty = 2.2477;
    private const double Loaded = 2.8780;

    [Fact]
    public void Profit_is_revenue_less_the_truck_its_driving_and_the_fee()
    {
        var figures = TinyDay.Scenario.Check(TinyDay.Plan).Figures;

        Assert.Equal(30 * 25 - 100 - 5 * 10 - 15 * 5, figures.Profit, 9);
        Assert.Equal(3 * Empty + 2 * Loaded + 15 * 0.4, figures.Pollution, 0.001);
        Assert.Equal(0, figures.Subsidy);
        Assert.Equal(new Dictionary<string, int> { ["diesel"] = 1, ["electric"] = 0 }, figures.Trucks);
    }

    [Fact]
    public void Under_the_papers_rules_depot_legs_are_free_and_clean()
    {
        var figures = TinyDay.Scenario.WithSettings(settings => settings with { Rules = RuleSet.Paper }).Check(TinyDay.Plan).Figures;

        Assert.Equal(3 * 10, figures.DrivingCost, 9);
        Assert.Equal(Empty + 2 * Loaded, figures.DieselLitres, 0.001);
    }

    [Fact]
    public void Subsidy_is_the_fee_forgone_plus_the_bonus()
    {
        var scheme = new Scheme([new("F", "electric", "mixed", -2)], [new("electric", 3)]);

        var figures = TinyDay.Scenario.Check(new Plan([.. TinyDay.Tour("t1", "electric", 0, "D S B S F D")]), scheme).Figures;

        Assert.Equal((-30, 30, 15 * 7 + 30, 0), (figures.Fees, figures.Bonuses, figures.Subsidy, figures.DieselLitres));
        Assert.Equal(750 + 30 - 200 - 25 + 30, figures.Profit, 9);
    }

    [Fact]
    public void A_material_may_have_its_own_market_fee()
    {
        var scenario = TinyDay.Scenario.WithSettings(settings => settings with { MarketFees = new Dictionary<string, double> { ["mixed"] = 20 } });

        Assert.Equal(300, scenario.Check(TinyDay.Plan).Figures.Fees);
    }
}
