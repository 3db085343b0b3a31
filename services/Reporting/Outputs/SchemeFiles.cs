using CwPipeline.Core.Csv;
using CwPipeline.Domain;
using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Reporting.Outputs;

/// <summary>Writes schemes as CSV, in the form that <c>--fees</c> reads.</summary>
internal static class SchemeFiles
{
    public static IEnumerable<NamedFile> Write(Scheme scheme, bool withCharges)
    {
        yield return CsvFile.Of("fees.csv", "facility,fleet,material,fee_per_tonne", scheme.Fees, fee =>
            [fee.Facility, fee.Fleet, fee.Material, fee.PerTonne]);
        yield return CsvFile.Of("bonuses.csv", "fleet,bonus_per_loaded_km", scheme.Bonuses, bonus => [bonus.Fleet, bonus.PerLoadedKm]);
        if (withCharges || scheme.Charges.Count > 0)
        {
            yield return CsvFile.Of("charges.csv", "fleet,charge_per_km", scheme.Charges, charge => [charge.Fleet, charge.PerKm]);
        }
    }

    /// <summary>Each point of the curve, with the whole scheme that reaches it. The last column is there only if a scheme has charges.</summary>
    public static NamedFile TradeOff(IReadOnlyList<Forecast> points, IReadOnlyList<Scheme> schemes)
    {
        var hasCharges = schemes.Any(scheme => scheme.Charges.Count > 0);
        return CsvFile.Of(
            "trade-off.csv",
            "subsidy,pollution,facility,fleet,material,fee_per_tonne,bonus_per_loaded_km" + (hasCharges ? ",charge_per_km" : ""),
            points.Zip(schemes).SelectMany(pair => pair.Second.Rates().Select(rate => (Point: pair.First, rate.Key, rate.Value))),
            row =>
            [
                Math.Round(row.Point.Subsidy, 2), Math.Round(row.Point.Pollution, 2), row.Key.Facility, row.Key.Fleet, row.Key.Material,
                .. Enum.GetValues<RateKind>().Take(hasCharges ? 3 : 2).Select(kind => kind == row.Key.Kind ? row.Value : (object?)null),
            ]);
    }
}
