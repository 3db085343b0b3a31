namespace CwPipeline.Domain.Schemes;

/// <summary>What the government sets. A fee that is not listed is the market's; a bonus that is not listed is zero.</summary>
public sealed record Scheme(IReadOnlyList<Fee> Fees, IReadOnlyList<HaulBonus> Bonuses)
{
    public static Scheme Market { get; } = new([], []);
}

/// <summary>What a fleet pays for each tonne of a material that it delivers to a facility. Below zero, it is paid.</summary>
public sealed record Fee(string Facility, string Fleet, string Material, double PerTonne);

/// <summary>What an electric fleet is paid for each loaded kilometre.</summary>
public sealed record HaulBonus(string Fleet, double PerLoadedKm);
