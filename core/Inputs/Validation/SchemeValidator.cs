using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Core.Inputs.Validation;

/// <summary>Validates a scheme that did not come from files, with the rules that <see cref="Readers.SchemeReader"/> applies to them.</summary>
internal sealed class SchemeValidator(Scenario city, ProblemList problems, bool enforcesRanges)
{
    private readonly List<string> fleets = [.. city.Fleets.Select(fleet => fleet.Id)];

    public void Check(Scheme scheme)
    {
        var facilities = city.Sites.Where(site => site.Kind == SiteKind.Facility).Select(site => site.Id);
        new TableValidator<Fee>("fees", scheme.Fees, problems)
            .Known(nameof(Fee.Facility), fee => fee.Facility, facilities, "the facilities")
            .Known(nameof(Fee.Fleet), fee => fee.Fleet, fleets, "the fleets")
            .Unique(fee => (fee.Facility, fee.Fleet, fee.Material))
            .InWholeCents(nameof(Fee.PerTonne), fee => fee.PerTonne)
            .Each(ProblemCode.OutOfRange, OutOfRange);
        CheckRates("bonuses", scheme.Bonuses, bonus => (bonus.Fleet, bonus.PerLoadedKm), nameof(HaulBonus.PerLoadedKm), city.Settings.MaxHaulBonus)
            .Each(ProblemCode.OutOfRange, bonus =>
                Applies(bonus.Fleet, bonus.PerLoadedKm, Power.Diesel) ? $"'{bonus.Fleet}' is a diesel fleet, which can have no bonus" : null);
        CheckRates("charges", scheme.Charges, charge => (charge.Fleet, charge.PerKm), nameof(DieselCharge.PerKm), city.Settings.MaxDieselCharge)
            .Each(ProblemCode.OutOfRange, charge =>
                Applies(charge.Fleet, charge.PerKm, Power.Electric) ? $"'{charge.Fleet}' is an electric fleet, which can have no charge" : null);
    }

    private (double Least, double Most) Range((double, double) allowed) => enforcesRanges ? allowed : (-InputLimits.Money, InputLimits.Money);

    private string? OutOfRange(Fee fee)
    {
        var (least, most) = Range(city.FeeRangeAt(fee.Facility));
        var isMarketFee = fee.Material is not null && fee.PerTonne == city.MarketFeeAt(fee.Facility, fee.Material);
        return isMarketFee || (fee.PerTonne >= least && fee.PerTonne <= most)
            ? null
            : $"{nameof(Fee.PerTonne)} is {fee.PerTonne}, and must be from {least} to {most}";
    }

    private bool Applies(string fleet, double rate, Power power) =>
        enforcesRanges && rate > 0 && city.Fleets.Any(known => known.Id == fleet && known.Power == power);

    private TableValidator<T> CheckRates<T>(
        string table, IReadOnlyList<T> rows, Func<T, (string Fleet, double Rate)> read, string name, double limit) =>
        new TableValidator<T>(table, rows, problems)
            .Known(nameof(HaulBonus.Fleet), row => read(row).Fleet, fleets, "the fleets")
            .Unique(row => read(row).Fleet)
            .InWholeCents(name, row => read(row).Rate)
            .InRange(name, row => read(row).Rate, Range((0, limit)).Least, Range((0, limit)).Most);
}
