using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Domain.Schemes;

/// <summary>
/// The treatment fees, haul bonuses and diesel charges that the government sets. A fee that is not listed is the market fee, and a bonus or
/// charge that is not listed is zero.
/// </summary>
public sealed record Scheme(IReadOnlyList<Fee> Fees, IReadOnlyList<HaulBonus> Bonuses)
{
    /// <summary>No intervention: market fees, and no bonuses or charges.</summary>
    public static Scheme Market { get; } = new([], []);

    public IReadOnlyList<DieselCharge> Charges { get => field ?? []; init; }

    internal static Scheme Of(IEnumerable<KeyValuePair<RateKey, double>> rates)
    {
        var byKind = rates.ToLookup(rate => rate.Key.Kind);
        return new Scheme(
            [.. byKind[RateKind.Fee].Select(rate => new Fee(rate.Key.Facility!, rate.Key.Fleet, rate.Key.Material!, rate.Value))],
            [.. byKind[RateKind.Bonus].Select(rate => new HaulBonus(rate.Key.Fleet, rate.Value))])
        {
            Charges = [.. byKind[RateKind.Charge].Select(rate => new DieselCharge(rate.Key.Fleet, rate.Value))],
        };
    }

    /// <summary>Every listed figure, in order.</summary>
    internal OrderedDictionary<RateKey, double> Rates() => new(
        Fees.Select(fee => KeyValuePair.Create(new RateKey(RateKind.Fee, fee.Fleet, fee.Facility, fee.Material), fee.PerTonne))
            .Concat(Bonuses.Select(bonus => KeyValuePair.Create(new RateKey(RateKind.Bonus, bonus.Fleet), bonus.PerLoadedKm)))
            .Concat(Charges.Select(charge => KeyValuePair.Create(new RateKey(RateKind.Charge, charge.Fleet), charge.PerKm))));

    /// <summary>Whether every fee, bonus and charge is the same in both schemes, listed or not.</summary>
    internal bool PricesLike(Scheme other, Scenario city) => Interventions(city).ToHashSet().SetEquals(other.Interventions(city));

    internal Scheme ForFleets(IReadOnlySet<string> fleets) => Of(Rates().Where(rate => fleets.Contains(rate.Key.Fleet)));

    /// <summary>The figures that differ from the market's.</summary>
    internal IEnumerable<(RateKey Key, double Value)> Interventions(Scenario city) =>
        Rates().Where(rate => rate.Value != rate.Key.AtMarket(city)).Select(rate => (rate.Key, rate.Value));
}

/// <summary>What a fleet pays for each tonne of a material that it delivers to a facility. A negative fee is paid to the fleet.</summary>
public sealed record Fee(string Facility, string Fleet, string Material, double PerTonne);

/// <summary>What an electric fleet is paid for each loaded kilometre.</summary>
public sealed record HaulBonus(string Fleet, double PerLoadedKm);

/// <summary>What a diesel fleet pays for each kilometre, loaded or empty.</summary>
public sealed record DieselCharge(string Fleet, double PerKm);
