using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Reporting.Views;

/// <summary>Places sites that have no coordinates so that those with short roads between them lie near each other.</summary>
internal static class SchematicLayout
{
    private const int Sweeps = 150;

    /// <summary>Lengths are taken to this power, which gives a city's centre more room and its outskirts less.</summary>
    private const double Compression = 0.6;

    /// <summary>Stress majorization, one site at a time: x ← Σ w (y + d (x − y) / |x − y|) / Σ w over its neighbours y, with w = 1 / d.</summary>
    public static (double X, double Y)[] Of(IReadOnlyList<Site> sites, RoadTable roads)
    {
        var index = sites.Index().ToDictionary(site => site.Item.Id, site => site.Index);
        var longest = Math.Max(1, roads.Roads.Select(road => road.Km).DefaultIfEmpty().Max());
        var neighbours = roads.Roads.Where(road => road.From != road.To)
            .SelectMany(road => new[] { (Site: road.From, Other: road.To, road.Km), (Site: road.To, Other: road.From, road.Km) })
            .ToLookup(end => index[end.Site], end => (Other: index[end.Other], Km: longest * Math.Pow(0.02 + end.Km / longest, Compression)));

        // Start on a golden-angle spiral, which is deterministic and puts no two sites in one place.
        var points = sites.Select((_, at) => (Radius: longest / 2 * Math.Sqrt((at + 0.5) / sites.Count), Angle: 2.39996 * at))
            .Select(seed => (X: seed.Radius * Math.Cos(seed.Angle), Y: seed.Radius * Math.Sin(seed.Angle))).ToArray();
        for (var sweep = 0; sweep < Sweeps; sweep++)
        {
            foreach (var site in neighbours)
            {
                var (here, x, y, weight) = (points[site.Key], 0.0, 0.0, 0.0);
                foreach (var (other, km) in site)
                {
                    var (dx, dy) = (here.X - points[other].X, here.Y - points[other].Y);
                    var stretch = km / Math.Max(1e-9, Math.Sqrt(dx * dx + dy * dy));
                    (x, y, weight) = (x + (points[other].X + stretch * dx) / km, y + (points[other].Y + stretch * dy) / km, weight + 1 / km);
                }

                points[site.Key] = (x / weight, y / weight);
            }
        }

        return points;
    }
}
