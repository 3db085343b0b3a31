using CwPipeline.Core.FeeDesign;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Designer;

public class FeeDesignTests
{
    /// <summary>
    /// Two sites, a near dirty facility and a far clean one, and an electric truck that is a little too dear.
    /// </summary>
    private static Scenario Town(int seed)
    {
        var random = new Random(seed);
        Site[] sites =
        [
            new("D", SiteKind.Depot, 0),
            new("S1", SiteKind.Production, 1),
            new("S2", SiteKind.Production, 1),
            new("near", SiteKind.Facility, 1) { PollutionPerTonne = 0.6 },
            new("far", SiteKind.Facility, 1) { PollutionPerTonne = 0.1 },
        ];
        return new Scenario(
            new DateOnly(2026, 3, 2),
            new Settings { ShiftHours = 2.5, GreenTolerance = 0 },
            sites,
            [new("diesel", Power.Diesel, 3, 15, 15.5, 100, 110, "D"), new("electric", Power.Electric, 1, 15, 21, random.Next(250, 400), 60, "D")],
            [new("S1", "mixed", 30), new("S2", "mixed", 15 * random.Next(1, 3))],
            new RoadTable(RoadSource.Table, [.. from a in sites from b in sites where a != b select Road(a.Id, b.Id)]));

        Road Road(string from, string to) => new(from, to, (from == "far" || to == "far" ? 6 : 1) + random.Next(40) / 10.0);
    }

    /// <summary>The same town with so many trucks out that schemes are searched on the relaxation, as in a district.</summary>
    private static Scenario BusyTown(int seed)
    {
        var town = Town(seed).WithSettings(settings => settings with { ShiftHours = 2 });
        return town with
        {
            Sites = [.. town.Sites.Select(site => site with { TrucksPerInterval = 20 * site.TrucksPerInterval })],
            Fleets = [.. town.Fleets.Select(fleet => fleet with { Trucks = 20 * fleet.Trucks })],
            Demand = [.. town.Demand.Select(row => row with { Tonnes = 20 * row.Tonnes })],
        };
    }

    public static IEnumerable<object[]> Towns => Enumerable.Range(0, 15).Select(index => new object[] { index % 10 + 1, index >= 10 });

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
