using CwPipeline.Domain.Geography;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Gps;

/// <summary>Clusters stops greedily on a grid, starting from the fullest cell. It takes linear time, however dense the stops are.</summary>
internal static class StopClusters
{
    public static IEnumerable<(GeoPoint Centre, List<T> Members)> Of<T>(IEnumerable<T> stops, Func<T, GeoPoint> pointOf, double radius)
    {
        var all = stops.ToList();
        var cellHeight = radius / Earth.MetresPerDegree;
        var cellWidth = cellHeight / Math.Max(0.1, double.CosPi(all.Select(pointOf).FirstOrDefault().Latitude / 180));
        var cells = all.GroupBy(stop => ((int)Math.Floor(pointOf(stop).Latitude / cellHeight), (int)Math.Floor(pointOf(stop).Longitude / cellWidth)))
            .ToDictionary(cell => cell.Key, cell => cell.ToList());
        foreach (var ((row, column), seeds) in cells.OrderByDescending(cell => cell.Value.Count).ThenBy(cell => cell.Key).ToList())
        {
            if (seeds.Count > 0)
            {
                var centre = Centre(seeds);
                var near = (
                    from up in Enumerable.Range(-1, 3)
                    from right in Enumerable.Range(-1, 3)
                    select cells.GetValueOrDefault((row + up, column + right))).OfType<List<T>>().ToList();
                var members = near.SelectMany(cell => cell).Where(IsMember).ToList();
                near.ForEach(cell => cell.RemoveAll(IsMember));
                if (members.Count > 0)
                {
                    yield return (Centre(members), members);
                }

                bool IsMember(T stop) => Fix.Metres(centre, pointOf(stop)) <= radius;
            }
        }

        GeoPoint Centre(List<T> cluster) => new(cluster.Average(stop => pointOf(stop).Latitude), cluster.Average(stop => pointOf(stop).Longitude));
    }
}
