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

    [Fact]
    public void A_facility_may_have_its_own_market_fee_which_widens_its_range_and_gives_way_to_a_materials()
    {
        var day = Day.Base.Site("F", site => site with { MarketFee = 12 });
        var byMaterial = day.Set(settings => settings with { MarketFees = new Dictionary<string, double> { ["mixed"] = 20 } });

        Assert.Equal((15 * 12, 0), (day.Figures.Fees, day.Figures.Subsidy));
        Assert.Equal(15 * 24, day.Under(Paying(-12)).Figures.Subsidy);
        Assert.Empty(day.Under(Paying(-12)).Broken);
        Assert.Equal(15 * 20, byMaterial.Figures.Fees);
        Assert.Equal(["fee-range"], byMaterial.Under(Paying(13)).Broken);

        static Scheme Paying(double fee) => new([new("F", "diesel", "mixed", fee)], []);
    }

    [Fact]
    public void A_charge_is_paid_on_every_km_that_costs_money_and_lowers_the_subsidy()
    {
        var figures = Day.Base.Charges("diesel", 2, most: 8).Figures;

        Assert.Equal((50, -50, Day.Base.Figures.Profit - 50), (figures.Charges, figures.Subsidy, figures.Profit));
        Assert.Equal(30, Day.Paper.Charges("diesel", 2, most: 8).Figures.Charges);
        Assert.Equal(["charge-range"], Day.Base.Charges("electric", 1, most: 8).Broken);
    }

    [Fact]
    public void Cost_by_the_km_is_paid_besides_the_hourly_cost_except_on_free_legs()
    {
        Assert.Equal(5 * 10 + 25 * 3.9, Day.Base.Fleet("diesel", fleet => fleet with { CostPerKm = 3.9 }).Figures.DrivingCost, 9);
        Assert.Equal(3 * 10 + 15 * 3.9, Day.Paper.Fleet("diesel", fleet => fleet with { CostPerKm = 3.9 }).Figures.DrivingCost, 9);
    }

    /// <summary>The last leg covers a quarter of its way in 5 minutes and the rest in 7.5, so it takes two intervals at a mean of 24 km/h.</summary>
    [Fact]
    public void Traffic_costs_the_rounded_time_and_burns_fuel_at_the_mean_speed()
    {
        var day = Day.Base.Slows(2, 560, 565).Leg(5, order => order with { Arrive = TinyDay.At(10) });

        Assert.Empty(day.Broken);
        Assert.Equal(6 * 10, day.Figures.DrivingCost, 9);
        Assert.Equal(2 * Empty + 2 * Loaded + 2.5788, day.Figures.DieselLitres, 0.001);
    }

    [Fact]
    public void Electricity_pollutes_at_the_grids_rate()
    {
        var figures = Day.Electric.Set(settings => settings with { PollutionPerKwh = 0.2 }).Figures;

        Assert.Equal((70, 14, 0, 14 + 15 * 0.4), (figures.Kwh, figures.GridPollution, figures.DieselLitres, figures.Pollution));
        Assert.Equal(50, Day.Electric.Set(settings => settings with { Rules = RuleSet.Paper }).Figures.Kwh);
    }

    [Fact]
    public void Each_carrier_has_its_own_figures()
    {
        var day = Day.Electric with { Plan = new([.. TinyDay.Tour("t1", "diesel", 0, "D S B D"), .. TinyDay.Tour("t2", "electric", 1, "D S F D")]) };

        var carriers = day.Fleet("electric", fleet => fleet with { Carrier = "north" }).Figures.Carriers;

        Assert.Equal(["", "north"], carriers.Keys);
        Assert.Equal((375 - 100 - 30, 0), (carriers[""].Profit, carriers[""].Kwh));
        Assert.Equal((375 - 200 - 15 - 75, 40), (carriers["north"].Profit, carriers["north"].Kwh));
        Assert.Equal(new Dictionary<string, int> { ["electric"] = 1 }, carriers["north"].Trucks);
        Assert.Empty(day.Figures.Carriers);
    }
}
