namespace CwPipeline.Domain.Checking;

/// <summary>The total weights, in kilograms, that any number of full loads of the given payloads can add up to (the coin problem).</summary>
internal sealed class ReachableWeights
{
    private readonly long smallest;

    // For each remainder modulo the smallest payload, the lightest total. Adding that payload gives every heavier total with the same
    // remainder.
    private readonly Dictionary<long, long> lightest = [];

    public ReachableWeights(IReadOnlyCollection<long> payloads)
    {
        smallest = payloads.DefaultIfEmpty().Min();
        var sums = new PriorityQueue<long, long>([(0L, 0L)]);
        while (smallest > 0 && sums.TryDequeue(out var sum, out _))
        {
            if (lightest.TryAdd(sum % smallest, sum))
            {
                sums.EnqueueRange(payloads.Select(payload => (sum + payload, sum + payload)));
            }
        }
    }

    /// <summary>The lightest and the heaviest reachable total in the range; null if there is none.</summary>
    public (long Low, long High)? Between(long least, long most)
    {
        if (smallest == 0)
        {
            return least <= 0 && most >= 0 ? (0, 0) : null;
        }

        var (low, high) = (long.MaxValue, long.MinValue);
        foreach (var first in lightest.Values.Where(first => first <= most))
        {
            low = Math.Min(low, first + (Math.Max(0, least - first) + smallest - 1) / smallest * smallest);
            high = Math.Max(high, first + (most - first) / smallest * smallest);
        }

        return low <= high ? (low, high) : null;
    }
}
