using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Domain.Schemes;

/// <summary>
/// The treatment fees and haul bonuses that the government sets. A fee that is not listed is the market fee, and a bonus that is not listed
/// is zero.
/// </summary>
public sealed record Scheme(IReadOnlyList<Fee> Fees, IReadOnlyList<HaulBonus> Bonuses)
{
    /// <summary>No intervention: market fees, and no bonuses.</summary>
    public static Scheme Market { get; } = new([], []);

    /// <summary>Whether every fee and bonus is the same in both schemes, listed or not.</summary>
    internal bool PricesLike(Scheme other, Settings settings) =>
        Subsidies(settings).ToHashSet().SetEquals(other.Subsidies(settings));

    private IEnumerable<object> Subsidies(Settings settings) =>
        Fees.Where(fee => fee.PerTonne != settings.MarketFeeOf(fee.Material)).Concat<object>(Bonuses.Where(bonus => bonus.PerLoadedKm != 0));
}

/// <summary>What a fleet pays for each tonne of a material that it delivers to a facility. A negative fee is paid to the fleet.</summary>
public sealed record Fee(string Facility, string Fleet, string Material, double PerTonne);

/// <summary>What an electric fleet is paid for each loaded kilometre.</summary>
public sealed record HaulBonus(string Fleet, double PerLoadedKm);
