using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Reporting.Tariffs;

/// <summary>A scheme in as few rows as it takes: fleets and materials with the same figure share one.</summary>
internal static class RateTable
{
    /// <param name="before">The scheme to show beside it.</param>
    public static List<RateRow> Of(Scheme scheme, Scheme before, Scenario city)
    {
        var (rates, former) = (scheme.Rates(), before.Rates());
        var figures = rates.Keys.Union(former.Keys)
            .Select(key => (Key: key, Figures: (
                Market: key.AtMarket(city), Before: former.GetValueOrDefault(key, key.AtMarket(city)),
                Rate: rates.GetValueOrDefault(key, key.AtMarket(city)))))
            .Where(each => each.Key.Kind == RateKind.Fee || each.Figures != default);
        return
        [
            .. from figure in figures
               group figure.Key.Material by (figure.Key.Kind, figure.Key.Facility, figure.Key.Fleet, figure.Figures) into ofFleet
               group ofFleet by (ofFleet.Key.Kind, ofFleet.Key.Facility, ofFleet.Key.Figures, string.Join('\n', ofFleet)) into same
               orderby same.Key.Kind
               select new RateRow(
                   same.Key.Kind, same.Key.Facility, city.Sites.FirstOrDefault(site => site.Id == same.Key.Facility)?.Name,
                   [.. same.Select(each => each.Key.Fleet)], [.. same.First().OfType<string>()], same.Key.Figures.Market, same.Key.Figures.Before,
                   same.Key.Figures.Rate),
        ];
    }
}

/// <param name="Facility">Null for a bonus or a charge, which has no materials either.</param>
/// <param name="Rate">A fee per tonne, a bonus per loaded km, or a charge per km.</param>
internal sealed record RateRow(
    RateKind Kind, string? Facility, string? FacilityName, IReadOnlyList<string> Fleets, IReadOnlyList<string> Materials, double AtMarket,
    double Before, double Rate);
