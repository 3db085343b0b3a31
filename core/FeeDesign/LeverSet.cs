using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Core.FeeDesign;

/// <summary>
/// One of the government's decision variables, as a rate of subsidy: a discount on the market fee per tonne, or a bonus per km. A plan's
/// subsidy is then Σ rate × usage, and its profit is that plus its profit at the market fee.
/// </summary>
/// <param name="Facility">Null for a haul bonus.</param>
internal sealed record Lever(string? Facility, Fleet Fleet, string? Material, double MarketFee, double MinRate, double MaxRate)
{
    /// <summary>From 0 at the facility whose treatment pollutes most to 1 at the one whose treatment pollutes least.</summary>
    public double Cleanness { get; init; }

    public double Span => MaxRate - MinRate;

    public bool IsBonus => Facility is null;

    public bool IsElectric => Fleet.Power == Power.Electric;
}

/// <summary>
/// The search space: a day's levers, each with its bounds. Converts between a <see cref="Scheme"/> and a vector of rates, in which all
/// zeros is the market fee.
/// </summary>
internal sealed class LeverSet
{
    private readonly Dictionary<(string?, string, string?), int> index;
    private readonly HashSet<(string Site, string Fleet, string Material)> hauls;
    private readonly Settings settings;
    private readonly List<Fee> marketFees;
    private readonly List<HaulBonus> noBonuses;

    public LeverSet(Scenario scenario, Network network)
    {
        settings = scenario.Settings;
        hauls = network.Legs.Where(leg => leg.IsLoaded())
            .Select(leg => (Site: network.Sites[leg.To].Id, Fleet: network.Fleets[leg.Fleet].Id, Material: network.Materials[leg.Material].Id))
            .ToHashSet();
        var factors = scenario.Sites.Where(site => site.Kind == SiteKind.Facility).Select(site => site.PollutionPerTonne).DefaultIfEmpty().ToList();
        var (cleanest, dirtiest) = (factors.Min(), factors.Max());
        var fees = (
            from facility in scenario.Sites
            from fleet in scenario.Fleets
            from material in scenario.Materials()
            where facility.Treats(material)
            let market = settings.MarketFeeOf(material)

            // A material priced on its own outside the range, such as hazardous waste, is left at that price.
            where !settings.MarketFees.ContainsKey(material) || IsInRange(market)
            select new Lever(facility.Id, fleet, material, market, market - settings.MaxFee, market - settings.MinFee)
            {
                Cleanness = dirtiest > cleanest ? (dirtiest - facility.PollutionPerTonne) / (dirtiest - cleanest) : 0,
            }).ToList();
        var electric = scenario.Fleets.Where(fleet => fleet.Power == Power.Electric).ToList();

        All =
        [
            .. fees.Where(fee => hauls.Contains((fee.Facility!, fee.Fleet.Id, fee.Material!))),
            .. electric.Where(fleet => settings.MaxHaulBonus > 0 && hauls.Any(haul => haul.Fleet == fleet.Id))
                .Select(fleet => new Lever(null, fleet, null, 0, 0, settings.MaxHaulBonus)),
        ];
        index = All.Index().ToDictionary(lever => (lever.Item.Facility, lever.Item.Fleet.Id, lever.Item.Material), lever => lever.Index);
        marketFees = [.. fees.Select(fee => new Fee(fee.Facility!, fee.Fleet.Id, fee.Material!, fee.MarketFee))];
        noBonuses = [.. electric.Select(fleet => new HaulBonus(fleet.Id, 0))];
    }

    public IReadOnlyList<Lever> All { get; }

    public int Count => All.Count;

    /// <summary>Rounds rates so that the fees and bonuses have this many decimals, and clamps them. A zero rate stays zero.</summary>
    public double[] Round(IEnumerable<double> rates, int decimals) => [.. rates.Zip(All, (rate, lever) =>
    {
        var rounded = Math.Abs(rate) < 1e-9 ? 0 : lever.MarketFee - Math.Round(lever.MarketFee - rate, decimals);
        return Math.Clamp(rounded, lever.MinRate, lever.MaxRate);
    })];

    /// <summary>The scheme for these rates. A market fee outside the allowed range is left out, since an unlisted fee is the market's.</summary>
    public Scheme SchemeOf(double[] rates)
    {
        return new Scheme(
            [
                .. marketFees
                    .Select(fee => fee with { PerTonne = Math.Round(fee.PerTonne - Rate(fee.Facility, fee.Fleet, fee.Material), 9) })
                    .Where(fee => IsInRange(fee.PerTonne)),
            ],
            [.. noBonuses.Select(bonus => bonus with { PerLoadedKm = Rate(null, bonus.Fleet, null) })]);

        double Rate(string? facility, string fleet, string? material) => index.TryGetValue((facility, fleet, material), out var at) ? rates[at] : 0;
    }

    /// <summary>The designed scheme, with the earlier one's fees and bonuses wherever none of the day's trucks could pay or earn them.</summary>
    public Scheme CarryForward(Scheme earlier, Scheme designed)
    {
        var fees = earlier.Fees.Where(fee => !hauls.Contains(KeyOf(fee))).ToDictionary(KeyOf);
        var bonuses = earlier.Bonuses.Where(bonus => !hauls.Any(haul => haul.Fleet == bonus.Fleet)).ToDictionary(bonus => bonus.Fleet);
        return new Scheme(
            [.. designed.Fees.Select(fee => fees.GetValueOrDefault(KeyOf(fee), fee)).UnionBy(fees.Values, KeyOf)],
            [.. designed.Bonuses.Select(bonus => bonuses.GetValueOrDefault(bonus.Fleet, bonus))]);

        static (string, string, string) KeyOf(Fee fee) => (fee.Facility, fee.Fleet, fee.Material);
    }

    public double[] RatesOf(Scheme scheme)
    {
        var fees = scheme.Fees.ToDictionary(fee => ((string?)fee.Facility, fee.Fleet, (string?)fee.Material), fee => fee.PerTonne);
        return
        [
            .. All.Select(lever => lever.IsBonus
                ? scheme.Bonuses.FirstOrDefault(bonus => bonus.Fleet == lever.Fleet.Id)?.PerLoadedKm ?? 0
                : lever.MarketFee - fees.GetValueOrDefault((lever.Facility, lever.Fleet.Id, lever.Material), lever.MarketFee)),
        ];
    }

    /// <summary>The tonnes or kilometres on which each rate is paid.</summary>
    public double[] UsageOf(Footprint footprint)
    {
        var usage = new double[Count];
        var uses = footprint.Deliveries.Select(row => (Key: ((string?)row.Facility, row.Fleet, (string?)row.Material), Amount: row.Tonnes))
            .Concat(footprint.LoadedKm.Select(fleet => (Key: ((string?)null, fleet.Key, (string?)null), Amount: fleet.Value)));
        foreach (var (key, amount) in uses.Where(use => index.ContainsKey(use.Key)))
        {
            usage[index[key]] = amount;
        }

        return usage;
    }

    private bool IsInRange(double fee) => fee >= settings.MinFee - 1e-9 && fee <= settings.MaxFee + 1e-9;
}
