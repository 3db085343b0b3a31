using CwPipeline.Core.Solver;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Core.FeeDesign;

/// <summary>
/// The search space: the levers, each with its bounds. Converts between a <see cref="Scheme"/> and a vector of rates, in which all zeros is
/// the market fee.
/// </summary>
internal sealed class LeverSet
{
    private const double Tolerance = 1e-9;

    private readonly List<LeverFigure> figures;
    private readonly Dictionary<RateKey, int> index;
    private readonly IReadOnlySet<RateKey>? inUse;

    /// <param name="city">Its demand says which materials there are.</param>
    /// <param name="inUse">The figures that the day's trucks could pay or earn. Null gives every figure a lever, as a tariff needs.</param>
    /// <param name="tiesRates">Whether <c>ratesVaryBy</c> and interchangeable fleets tie figures together, as in a new scheme.</param>
    public LeverSet(Scenario city, IReadOnlySet<RateKey>? inUse, bool tiesRates = true)
    {
        var dimensions = (tiesRates ? city.Settings.RatesVaryBy : null) ?? Enum.GetValues<RateDimension>();
        (figures, this.inUse) = ([.. FeesOf(city), .. PerKmRatesOf(city)], inUse);
        var standIns = InterchangeableFleets.Of(city).Where(_ => tiesRates)
            .SelectMany(alike => alike.Select(fleet => (fleet.Id, alike[0]))).ToDictionary();
        All =
        [
            .. figures.Where(figure => figure.Key.Kind == RateKind.Fee || figure.MaxRate > figure.MinRate)
                .GroupBy(figure => (figure with { Fleet = standIns.GetValueOrDefault(figure.Fleet.Id, figure.Fleet) }).Group(dimensions))
                .Select(tied => new Lever([.. tied]))
                .Where(lever => lever.Span >= 0 && lever.Figures.Any(figure => inUse?.Contains(figure.Key) != false)),
        ];
        index = All.SelectMany((lever, at) => lever.Figures.Select(figure => (figure.Key, at))).ToDictionary();
        Carriers = [.. city.Fleets.GroupBy(fleet => fleet.Carrier).Select(own => own.Select(fleet => fleet.Id).ToHashSet())];
    }

    public IReadOnlyList<Lever> All { get; }

    public int Count => All.Count;

    /// <summary>Steps to round figures to, the coarsest first: 1, 0.5, 0.1 and 0.05 for a range of about 10, and at last 0.01.</summary>
    public IEnumerable<double> RoundSteps =>
        ((double[])[0.1, 0.05, 0.01, 0.005]).Select(share => share * double.Exp10(Math.Round(Math.Log10(All.Max(lever => lever.Span)))))
            .Where(step => step > 0.011).Append(0.01);

    /// <summary>The fleets of each carrier. Those that name none count as one carrier.</summary>
    public IReadOnlyList<IReadOnlySet<string>> Carriers { get; }

    /// <summary>The figures that some leg of a network pays or earns.</summary>
    public static HashSet<RateKey> InUse(Network network) =>
    [
        .. from leg in network.Legs
           where leg.IsLoaded()
           group leg by (leg.To, leg.Fleet, leg.Material) into haul
           let fleet = network.Fleets[haul.Key.Fleet].Id
           from key in (RateKey[])
           [
               new(RateKind.Fee, fleet, network.Sites[haul.Key.To].Id, network.Materials[haul.Key.Material].Id),
               new(RateKind.Bonus, fleet),
               new(RateKind.Charge, fleet),
           ]
           select key,
    ];

    /// <summary>The sets of levers that have one rate each in a scheme which varies only by these dimensions.</summary>
    public IEnumerable<int[]> Groups(params RateDimension[] dimensions) =>
        Enumerable.Range(0, Count).GroupBy(at => All[at].Figures[0].Group(dimensions)).Select(group => group.ToArray());

    /// <summary>Rounds rates so that the figures have this many decimals, and clamps them.</summary>
    public double[] Round(IEnumerable<double> rates) =>
        [.. rates.Zip(All, (rate, lever) => lever.Round(rate, double.Exp10(-WholeCents.Decimals)))];

    /// <summary>The scheme for these rates. A market fee outside the allowed range is left out, since an unlisted fee is the market's.</summary>
    public Scheme SchemeOf(double[] rates) => Scheme.Of(
        from figure in figures
        let rate = index.TryGetValue(figure.Key, out var at) ? rates[at] : 0
        where rate >= figure.MinRate - Tolerance && rate <= figure.MaxRate + Tolerance
        select KeyValuePair.Create(figure.Key, figure.At(rate)));

    /// <summary>The designed scheme, with the earlier one's figures wherever the day has neither a lever nor a use for them.</summary>
    public Scheme CarryForward(Scheme earlier, Scheme designed)
    {
        var rates = designed.Rates();
        foreach (var (key, figure) in earlier.Rates().Where(rate => inUse?.Contains(rate.Key) != true && !index.ContainsKey(rate.Key)))
        {
            rates[key] = figure;
        }

        return Scheme.Of(rates);
    }

    /// <summary>Where the scheme gives tied figures different rates, their lever gets the mean, to the cent.</summary>
    public double[] RatesOf(Scheme scheme)
    {
        var listed = scheme.Rates();
        return
        [
            .. from lever in All
               let rates = lever.Figures.Select(figure => figure.RateFor(listed.GetValueOrDefault(figure.Key, figure.AtMarket)))
               let mean = rates.Average()
               select WholeCents.IsWhole(mean) ? mean : WholeCents.Round(mean),
        ];
    }

    /// <summary>The tonnes or kilometres on which each rate is paid.</summary>
    /// <param name="fleets">Those that count. Null is all.</param>
    public double[] UsageOf(Footprint footprint, IReadOnlySet<string>? fleets = null)
    {
        var usage = new double[Count];
        var uses = footprint.Deliveries.Select(row => (Key: new RateKey(RateKind.Fee, row.Fleet, row.Facility, row.Material), Amount: row.Tonnes))
            .Concat(footprint.LoadedKm.Select(fleet => (Key: new RateKey(RateKind.Bonus, fleet.Key), Amount: fleet.Value)))
            .Concat(footprint.Fleets.Select(fleet => (Key: new RateKey(RateKind.Charge, fleet.Key), Amount: fleet.Value.Km)));
        foreach (var (key, amount) in uses.Where(use => index.ContainsKey(use.Key) && fleets?.Contains(use.Key.Fleet) != false))
        {
            usage[index[key]] += amount;
        }

        return usage;
    }

    private static IEnumerable<LeverFigure> FeesOf(Scenario city)
    {
        var dirtiest = city.Sites.Where(site => site.Kind == SiteKind.Facility).Select(site => site.PollutionPerTonne).DefaultIfEmpty().Max();
        var materials = city.Materials();
        return
            from facility in city.Sites
            from fleet in city.Fleets
            from material in materials
            where facility.Treats(material)
            let market = city.Settings.MarketFeeAt(facility, material)
            let range = city.Settings.FeeRangeAt(facility)

            // A material priced on its own outside the range, such as hazardous waste, is left at that price.
            where !city.Settings.MarketFees.ContainsKey(material) || (market >= range.Least - Tolerance && market <= range.Most + Tolerance)
            select new LeverFigure(
                new RateKey(RateKind.Fee, fleet.Id, facility.Id, material), fleet, market, market - range.Most, market - range.Least,
                dirtiest - facility.PollutionPerTonne);
    }

    private static IEnumerable<LeverFigure> PerKmRatesOf(Scenario city) =>
    [
        .. city.Fleets.Where(fleet => fleet.Power == Power.Electric)
            .Select(fleet => new LeverFigure(new RateKey(RateKind.Bonus, fleet.Id), fleet, 0, 0, city.Settings.MaxHaulBonus)),
        .. city.Fleets.Where(fleet => fleet.Power == Power.Diesel && city.Settings.MaxDieselCharge > 0)
            .Select(fleet => new LeverFigure(new RateKey(RateKind.Charge, fleet.Id), fleet, 0, -city.Settings.MaxDieselCharge, 0)),
    ];
}
