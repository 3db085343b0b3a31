using CwPipeline.Core.FeeDesign;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;
using CwPipeline.Tests.Support;
using static CwPipeline.Tests.Designer.SmallTowns;

namespace CwPipeline.Tests.Designer;

public class FeeDesignTests
{
    public static IEnumerable<object[]> Towns => Enumerable.Range(0, 9).Select(index => new object[] { index % 6 + 1, index >= 6 });

    [Theory]
    [MemberData(nameof(Towns))]
    public async Task The_design_matches_an_exhaustive_grid_answered_exactly(int seed, bool isBusy)
    {
        var town = isBusy ? BusyTown(seed) : Town(seed);
        using var exact = new ReferenceModel(town);
        double[] fees = [-5, 0, 5];
        var grid =
            from a in fees
            from b in fees
            from c in fees
            from d in fees
            select Answer(new Scheme([Fee("near", "diesel", a), Fee("far", "diesel", b), Fee("near", "electric", c), Fee("far", "electric", d)], []));
        var best = grid.MinBy(answer => (Math.Round(answer.Pollution, 6), answer.Subsidy));

        var government = new DesignHarness(town);
        var (scheme, design) = await government.Design();

        var ours = Answer(scheme);
        Assert.Equal(isBusy ? Precision.Relaxed : Precision.QuickWholeTrucks, government.Questions[1].Precision);
        Assert.True(best.Pollution < Answer(Scheme.Market).Pollution);
        Assert.InRange(ours.Pollution, government.PollutionBound(design), best.Pollution * 1.01);
        Assert.True(ours.Subsidy <= best.Subsidy || ours.Pollution < best.Pollution * 0.99, $"{ours} against {best}");

        // On a tie the exact carrier takes the dirtier plan, so neither side wins by luck.
        ExactAnswer Answer(Scheme offered) => exact.Answer(offered, new Goal(1, -1e-3));

        static Fee Fee(string facility, string fleet, double fee) => new(facility, fleet, "mixed", fee);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(60)]
    [InlineData(150)]
    public async Task It_keeps_to_the_budget(double budget)
    {
        var town = Town(1).WithSettings(settings => settings with { MaxSubsidy = budget });

        var (scheme, _) = await new DesignHarness(town).Design();

        Assert.InRange(town.Solve(scheme).Verdict.Figures.Subsidy, 0, budget);
    }

    [Fact]
    public async Task It_keeps_the_market_fee_when_nothing_beats_it()
    {
        var (scheme, design) = await new DesignHarness(TinyDay.Scenario with { Fleets = [TinyDay.Scenario.Fleets[0]] }).Design();

        Assert.Equal([new Fee("F", "diesel", "mixed", 5)], scheme.Fees);
        Assert.Equal(0, Assert.Single(design.TradeOff).Subsidy);
    }

    [Theory]
    [InlineData(0.597, false)]
    [InlineData(0.57, true)]
    public async Task Nothing_is_spent_on_a_gain_that_rounding_could_give(double cleanerFactor, bool isWorthIt)
    {
        // The cleaner facility is a little dearer to reach, and no diesel is burnt, so the factors alone decide the gain.
        var town = Town(1).WithSite("far", site => site with { PollutionPerTonne = cleanerFactor });
        town = town with { Fleets = [town.Fleets[1] with { Trucks = 3, FixedCost = 10 }] };

        var (scheme, design) = await new DesignHarness(town).Design();

        Assert.Contains(design.Considered, forecast => forecast.Pollution < town.Solve(Scheme.Market).Verdict.Figures.Pollution - 1e-6);
        Assert.Equal(isWorthIt, scheme.Fees.Any(fee => fee.PerTonne != 5));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Both_ranges_hold_the_cleanest_and_dirtiest_best_plans_of_an_exact_solver(int seed)
    {
        var town = BusyTown(seed);
        using var exact = new ReferenceModel(town);

        var (scheme, design) = await new DesignHarness(town).Design();

        foreach (var (under, range) in new[] { (Scheme.Market, design.BaselinePollutionRange), (scheme, design.PollutionRange) })
        {
            Assert.All(
                [exact.Answer(under, new Goal(1, 1e-3)), exact.Answer(under, new Goal(1, -1e-3))],
                plan => Assert.InRange(plan.Pollution, 0.99 * range.Least, 1.01 * range.Most));
        }

        Assert.True(design.PollutionRange.Most < design.BaselinePollutionRange.Least);
    }

    [Fact]
    public async Task Only_rounded_schemes_are_evaluated_and_the_curve_falls()
    {
        var government = new DesignHarness(Town(2).WithSettings(settings => settings with { MaxHaulBonus = 7 }));

        var (_, design) = await government.Design();

        var figures = government.Questions.SelectMany(question =>
            question.Scheme.Fees.Select(fee => fee.PerTonne).Concat(question.Scheme.Bonuses.Select(bonus => bonus.PerLoadedKm)));
        Assert.All(figures, figure => Assert.Equal(Math.Round(figure, 2), figure));
        Assert.True(design.TradeOff.Count > 1);
        Assert.All(design.TradeOff.Zip(design.TradeOff.Skip(1)), step =>
            Assert.True(step.Second.Subsidy > step.First.Subsidy && step.Second.Pollution < step.First.Pollution));
    }

    [Fact]
    public void There_is_a_fee_for_each_facility_fleet_and_material_that_it_takes()
    {
        var town = Town(1).WithSite("far", site => site with { Accepts = ["inert"] })
            .WithSettings(settings => settings with { MarketFees = new Dictionary<string, double> { ["toxic"] = 40 } }) with
        {
            Demand = [new("S1", "inert", 15), new("S1", "wood", 15), new("S2", "toxic", 15)],
        };

        var levers = new LeverSet(town, LeverSet.InUse(town.Network()));

        Assert.Equal(["near inert", "near wood", "far inert"], levers.All.Where(lever => lever.IsElectric)
            .Select(lever => $"{lever.Figures[0].Key.Facility} {lever.Figures[0].Key.Material}"));
    }

    [Fact]
    public void On_a_day_that_cannot_be_met_schemes_must_move_what_the_baseline_moves()
    {
        var network = (TinyDay.Scenario with { Demand = [new("S", "mixed", 900), new("B", "mixed", 10)] }).Network();

        Assert.Equal([30_000, 10_000], BaselineTonnage.CapDemand(network, TinyDay.Plan).Bands.Select(band => band.LeastKg));
    }
}
