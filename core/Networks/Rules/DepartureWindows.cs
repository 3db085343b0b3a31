using CwPipeline.Domain.Networks;

namespace CwPipeline.Core.Networks.Rules;

internal static class DepartureWindows
{
    /// <summary>Cuts a leg into pieces, each a run of consecutive departures that have the same key. Those without a key are left out.</summary>
    public static IEnumerable<(Leg Piece, TKey Key)> SplitBy<TKey>(this Leg leg, Func<int, TKey?> keyOf)
        where TKey : struct, IEquatable<TKey>
    {
        var (first, key) = (leg.FirstDeparture, (TKey?)null);
        for (var departure = leg.FirstDeparture; departure <= leg.LastDeparture + 1; departure++)
        {
            var next = departure <= leg.LastDeparture ? keyOf(departure) : null;
            if (key is { } current && !(next is { } other && other.Equals(current)))
            {
                yield return (leg.Within(first, departure - 1), current);
                key = null;
            }

            (first, key) = key is null ? (departure, next) : (first, key);
        }
    }

    /// <summary>The leg with only those of its departures that lie in this range. Its window may come out empty.</summary>
    public static Leg Within(this Leg leg, int first, int last) => first <= leg.FirstDeparture && last >= leg.LastDeparture
        ? leg
        : leg with { FirstDeparture = Math.Max(first, leg.FirstDeparture), LastDeparture = Math.Min(last, leg.LastDeparture) };
}
