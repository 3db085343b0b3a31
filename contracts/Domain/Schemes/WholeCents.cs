using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Domain.Schemes;

/// <summary>Fees, bonuses and charges have two decimals, so that one figure is shown, published, planned with and paid.</summary>
internal static class WholeCents
{
    public const int Decimals = 2;

    /// <summary>The floating-point error that is allowed in a rate of ordinary size.</summary>
    public const double Tolerance = 1e-9;

    /// <summary>Whether the rate has two decimals, but for floating-point error such as a spreadsheet leaves.</summary>
    public static bool IsWhole(double rate) => Math.Abs(rate - Round(rate)) <= Math.Max(Tolerance, 1e-14 * Math.Abs(rate));

    /// <summary>Rounds as the notices of release 0.2.0 printed finer rates, halves to even. Those figures bind, so this must not change.</summary>
    public static double Round(double rate) => Math.Round(rate, Decimals) + 0.0;

    public static double? Round(double? rate) => rate is { } figure ? Round(figure) : null;

    public static Scheme InWholeCents(this Scheme scheme) =>
        Scheme.Of(scheme.Rates().Select(rate => KeyValuePair.Create(rate.Key, Round(rate.Value))));

    /// <summary>Rounds market fees and limits just as rates are rounded, so that a rate which was within its limits stays within them.</summary>
    public static Scenario InWholeCents(this Scenario city) => city with
    {
        Settings = InWholeCents(city.Settings),
        Sites = [.. city.Sites.Select(site => site with { MarketFee = Round(site.MarketFee) })],
    };

    private static Settings InWholeCents(Settings settings) => settings with
    {
        MarketFee = Round(settings.MarketFee),
        MarketFees = settings.MarketFees.ToDictionary(fee => fee.Key, fee => Round(fee.Value)),
        MinFee = Round(settings.MinFee),
        MaxFee = Round(settings.MaxFee),
        HasDefaultMinFee = settings.HasDefaultMinFee,
        HasDefaultMaxFee = settings.HasDefaultMaxFee,
        MaxHaulBonus = Round(settings.MaxHaulBonus),
        MaxDieselCharge = Round(settings.MaxDieselCharge),
    };
}
