using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Networks;

/// <summary>The day's demand bands and daily limits, in whole kilograms so that sums of loads are exact.</summary>
internal sealed class TonnageLimits
{
    // The tolerance for rounding: a weight within a gram of a whole kilogram counts as that kilogram.
    private const double GramInKg = 1e-3;

    private readonly Dictionary<(int Site, int Material), int> bandAt = [];
    private readonly int[] intakeLimits;
    private readonly int[] stockLimits;

    public TonnageLimits(Scenario scenario)
    {
        Materials = [.. scenario.Materials()];
        var siteIndex = scenario.Sites.Index().ToDictionary(site => site.Item.Id, site => site.Index);
        var payloads = scenario.Fleets.Where(fleet => fleet.Trucks > 0).Select(fleet => fleet.Payload).ToList();

        // By material, what facilities may send to backfill: the most that backfill sites take, less what is produced.
        var stock = new double[Materials.Count];
        foreach (var row in scenario.Demand.Where(row => row.Tonnes > 0))
        {
            var (site, material) = (siteIndex[row.Site], Materials.IndexOf(row.Material));
            var maxTonnes = payloads.Aggregate(
                row.Tonnes * (1 + scenario.Settings.SurplusTolerance),
                (most, payload) => Math.Max(most, Math.Ceiling(row.Tonnes / payload - 1e-9) * payload));
            stock[material] += scenario.Sites[site].Kind == SiteKind.Backfill ? maxTonnes : -row.Tonnes;
            bandAt[(site, material)] = Bands.Count;
            Bands.Add(new Band(site, material, (long)Math.Ceiling(row.Tonnes * 1000 - GramInKg), FloorKg(maxTonnes)));
        }

        intakeLimits = [.. scenario.Sites.Select((site, index) =>
            site is { Kind: SiteKind.Facility, DailyLimit: { } tonnes } ? AddLimit(index, Network.None, tonnes) : Network.None)];
        stockLimits = [.. stock.Select((tonnes, material) => AddLimit(Network.None, material, Math.Max(0, tonnes)))];
    }

    public List<string> Materials { get; }

    public List<Band> Bands { get; } = [];

    public List<Limit> Limits { get; } = [];

    public static long PayloadKg(Fleet fleet) => (long)Math.Round(fleet.Payload * 1000);

    public int BandOf(int site, int material) => bandAt.GetValueOrDefault((site, material), Network.None);

    public int IntakeLimitOf(int facility) => intakeLimits[facility];

    public int StockLimitOf(int material) => stockLimits[material];

    private static long FloorKg(double tonnes) => (long)Math.Floor(tonnes * 1000 + GramInKg);

    private int AddLimit(int site, int material, double tonnes)
    {
        Limits.Add(new Limit(site, material, FloorKg(tonnes)));
        return Limits.Count - 1;
    }
}
