using CwPipeline.Core;
using CwPipeline.Core.FeeDesign;
using CwPipeline.Core.FeeDesign.Search;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;
using CwPipeline.Tests.Support;
using static CwPipeline.Tests.Designer.SmallTowns;

namespace CwPipeline.Tests.Designer;

public class TariffDesignTests
{
    private const double Value = 12;

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void No_scheme_of_an_exhaustive_grid_passes_the_proven_limits_and_the_design_is_near_the_best_of_them(int seed)
    {
        var days = Days(Priced(Town(seed)), 2);
        var (result, exact) = (Planner.DesignTariff(days), days.ConvertAll(day => new ReferenceModel(day)));
        var (profit, pollution) = (result.Days.Average(day => day.Baseline.Profit), result.Days.Average(day => day.Baseline.Pollution));
        double[] fees = [-5, 0, 5], charges = [0, 3, 6];

        List<ExactAnswer> grid =
        [
            .. from near in fees
               from far in fees
               from charge in charges
               select Answer(new Scheme([.. FeesAt("near", near), .. FeesAt("far", far)], []) { Charges = [new("diesel", charge)] }),
        ];

        var (ours, allowed) = (Answer(result.Scheme), grid.FindAll(answer => answer.Profit >= profit - 1e-6));
        Assert.All(grid.Append(ours), answer =>
            Assert.InRange(NetValue(answer) + answer.Profit - profit, double.MinValue, result.GainBound.Value + 1e-6));
        Assert.All(
            allowed.Append(ours).Where(answer => answer.Pollution <= result.Days.Average(day => day.Response.Pollution) + 1e-6),
            answer => Assert.InRange(answer.Subsidy, result.LeastSubsidy.Value - 1e-6, double.MaxValue));
        Assert.InRange(NetValue(ours), 0.9 * allowed.Max(NetValue), result.GainBound.Value + 1e-6);
        Assert.True(NetValue(ours) > 0 && ours.Profit >= profit - 1e-6, $"{ours}");
        exact.ForEach(model => model.Dispose());

        double NetValue(ExactAnswer answer) => Value * (pollution - answer.Pollution) - answer.Subsidy;

        ExactAnswer Answer(Scheme scheme)
        {
            var each = exact.ConvertAll(model => model.Answer(scheme, new Goal(1, -1e-4)));
            return new ExactAnswer(each.Average(day => day.Profit), each.Average(day => day.Pollution), each.Average(day => day.Subsidy));
        }

        static Fee[] FeesAt(string facility, double fee) => [new(facility, "diesel", "mixed", fee), new(facility, "electric", "mixed", fee)];
    }

    [Fact]
    public void Carriers_with_like_trucks_and_no_contracts_share_profit_by_their_trucks()
    {
        var town = Shared(BusyTown(1), hasContracts: false).WithFleet("west-diesel", fleet => fleet with { Trucks = fleet.Trucks / 2 });
        town = town with { Fleets = [.. town.Fleets.Where(fleet => fleet.Power == Power.Diesel)] };

        var carriers = town.Solve().Verdict.Figures.Carriers;

        Assert.Equal(2, carriers["east"].Profit / carriers["west"].Profit, 0.1);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void With_two_carriers_neither_loses_and_neither_is_overpaid(bool hasContracts)
    {
        var result = Planner.DesignTariff(Days(Shared(Priced(BusyTown(1)), hasContracts), 5));

        Assert.Equal(1, result.Days.Count(day => day.IsHeldOut));
        Assert.Contains(result.Scheme.Charges, charge => charge.PerKm > 0);
        Assert.InRange(
            result.Days.Average(day => Value * (day.Baseline.Pollution - day.Response.Pollution) - day.Response.Subsidy)
                / result.GainBound.Value, 0.6, 1);
        Assert.All(["east", "west"], carrier => Assert.InRange(
            result.Days.Sum(day => day.Response.Carriers[carrier].Profit) / result.Days.Sum(day => day.Baseline.Carriers[carrier].Profit), 1, 1.02));
    }

    [Fact]
    public async Task If_the_carriers_own_rebates_never_settle_all_get_one_that_keeps_every_floor()
    {
        var harness = new DesignHarness(Shared(Priced(BusyTown(1))).WithSettings(settings => settings with { PollutionValue = 10 * Value }));
        var problem = await harness.Problem();
        var best = (await new CutSearch(problem).Run(null, _ => Task.CompletedTask)).Best;
        var (fee, shifted) = (problem.Levers.All.Index().First(lever => lever.Item.Kind == RateKind.Fee), 0.0);
        best.Rates[fee.Index] += 0.01;

        // Each plan moves profit to the other carrier than the last did, as open work that follows the lower fee would.
        harness.Distort = footprint =>
        {
            shifted = (shifted > 0 ? -0.04 : 0.04) * fee.Item.Span * footprint.Deliveries.Sum(delivery => delivery.Tonnes) / 2;
            var (east, west) = (FleetOf("east"), FleetOf("west"));
            return footprint with
            {
                Fleets = footprint.Fleets.ToDictionary(fleet => fleet.Key, fleet => fleet.Value with
                {
                    ProfitAtMarket = fleet.Value.ProfitAtMarket + (fleet.Key == east ? shifted : fleet.Key == west ? -shifted : 0),
                }),
            };

            string FleetOf(string carrier) => footprint.Fleets.Keys.First(id => id.StartsWith(carrier, StringComparison.Ordinal));
        };
        var confirmation = new SchemeConfirmation(problem, Precision.WholeTrucks, new TimeBudget(null), _ => Task.CompletedTask);
        var chosen = (await confirmation.Run(best, [])).Trial;

        Assert.Equal(4, confirmation.Finalists.Count(trial => !problem.IsFeasible(trial)));
        Assert.True(problem.IsFeasible(chosen));
        Assert.True(chosen.Pollution < 0.95 * problem.Baseline.Pollution);
    }

    [Fact]
    public void A_loss_that_is_allowed_saves_subsidy_and_is_not_passed()
    {
        var (strict, lenient) = (Design(0), Design(0.1));

        Assert.True(lenient.Response.Figures.Subsidy < strict.Response.Figures.Subsidy - 0.05 * strict.Baseline.Figures.Profit);
        Assert.InRange(strict.Response.Figures.Profit / strict.Baseline.Figures.Profit, 1, 1.01);
        Assert.InRange(lenient.Response.Figures.Profit / lenient.Baseline.Figures.Profit, 0.9, 0.95);

        static DesignResult Design(double loss) =>
            Planner.DesignFees(Priced(BusyTown(2)).WithSettings(settings => settings with { MaxCarrierLoss = loss }));
    }

    [Fact]
    public void The_budget_holds_for_the_mean_day_and_most_of_it_is_spent()
    {
        var town = BusyTown(1).WithSettings(settings => settings with { MaxDieselCharge = 6 });
        var budget = 0.6 * Planner.DesignTariff(Days(town, 3)).Days.Average(day => day.Response.Subsidy);

        var result = Planner.DesignTariff(Days(town.WithSettings(settings => settings with { MaxSubsidy = budget }), 3));

        Assert.InRange(result.Days.Average(day => day.Response.Subsidy), 0.5 * budget, budget);
        Assert.True(result.Days.Sum(day => day.Response.Pollution) < 0.95 * result.Days.Sum(day => day.Baseline.Pollution));
    }

    [Fact]
    public void Pollution_that_is_worth_too_little_leaves_the_market_fee()
    {
        var town = Town(1).WithSettings(settings => settings with { MaxDieselCharge = 6, PollutionValue = 0.01 });

        var scheme = Planner.DesignTariff(Days(town, 2)).Scheme;

        Assert.True(scheme.PricesLike(Scheme.Market, town));
    }

    [Fact]
    public void A_shape_ties_figures_together()
    {
        var town = Shared(Priced(BusyTown(1))).WithSettings(settings => settings with { RatesVaryBy = [RateDimension.Facility] });

        var scheme = Planner.DesignTariff(Days(town, 2)).Scheme;

        Assert.Equal([1, 1], scheme.Fees.GroupBy(fee => fee.Facility).Select(fees => fees.DistinctBy(fee => fee.PerTonne).Count()));
        Assert.Single(scheme.Charges.DistinctBy(charge => charge.PerKm));
        Assert.False(scheme.PricesLike(Scheme.Market, town));
    }

    [Fact]
    public void A_tariff_in_force_that_still_works_is_left_alone()
    {
        var days = Days(Priced(BusyTown(2)), 3);
        var first = Planner.DesignTariff(days).Scheme;
        var odd = first with { Fees = [.. first.Fees.Select(fee => fee with { PerTonne = Math.Max(-5, Math.Round(fee.PerTonne - 0.01, 2)) })] };

        Assert.True(Planner.DesignTariff(days, odd).Scheme.PricesLike(odd, days[0]));
    }

    [Fact]
    public void Days_of_different_cities_or_one_date_are_refused()
    {
        var town = Town(1);

        Assert.Throws<BadInputException>(() => Planner.DesignTariff([]));
        Assert.Throws<BadInputException>(() => Planner.DesignTariff([town, town]));
        Assert.Throws<BadInputException>(() => Planner.DesignTariff([town, town with { Date = town.Date.AddDays(1), Fleets = [town.Fleets[0]] }]));
    }

    private static Scenario Priced(Scenario town) => town.WithSettings(settings => settings with { MaxDieselCharge = 6, PollutionValue = Value });

    /// <summary>Each of two carriers has a copy of the fleets, and perhaps a site.</summary>
    private static Scenario Shared(Scenario town, bool hasContracts = true) => town
        .WithSite("S1", site => site with { Carrier = hasContracts ? "east" : null })
        .WithSite("S2", site => site with { Carrier = hasContracts ? "west" : null }) with
    {
        Fleets = [.. from carrier in (string[])["east", "west"] from fleet in town.Fleets
            select fleet with { Id = $"{carrier}-{fleet.Id}", Carrier = carrier }],
    };

    /// <summary>Each day has a load less at one site than the day before.</summary>
    private static List<Scenario> Days(Scenario town, int count) =>
    [
        .. Enumerable.Range(0, count).Select(day => town with
        {
            Date = town.Date.AddDays(day),
            Demand = [town.Demand[0] with { Tonnes = town.Demand[0].Tonnes - 15 * day }, town.Demand[1]],
        }),
    ];
}
