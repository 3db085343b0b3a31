using System.Numerics;
using System.Runtime.CompilerServices;
using CwPipeline.Domain.Networks;

namespace CwPipeline.Core.Solver.Model;

/// <summary>
/// Splits the fleets in two by payload. The main payload is the one with the most total capacity (payload × trucks);
/// all other payloads form one class.
/// </summary>
[Flags]
internal enum PayloadClass
{
    None = 0,
    Main = 1,
    Other = 2,
    Both = Main | Other,
}

/// <summary>A two-dimensional vector with one component per payload class. Tonnages are in main payloads, and prices are per main payload.</summary>
internal readonly record struct PayloadVector(double Main, double Other)
{
    public double Dot(PayloadVector that) => Main * that.Main + Other * that.Other;

    public double Of(PayloadClass payloadClass) => payloadClass == PayloadClass.Main ? Main : Other;
}

/// <summary>Works out which tonnages can be made from whole truckloads, given the fleets' payloads.</summary>
internal sealed class Payloads
{
    private const int MaxTableCells = 1 << 20;

    // Sums of the other payloads are multiples of their greatest common divisor, otherUnit. The table says which multiples can be made;
    // every multiple past its end can.
    private readonly long otherUnit;
    private readonly bool[] isOtherSum;

    public Payloads(IReadOnlyList<NetworkFleet> fleets, long? mainKg = null)
    {
        var payloads = fleets.Where(fleet => fleet.Trucks > 0)
            .GroupBy(fleet => fleet.PayloadKg)
            .OrderByDescending(same => (same.Key == mainKg, same.Key * same.Sum(fleet => fleet.Trucks)))
            .Select(same => same.Key)
            .ToList();
        MainKg = payloads.FirstOrDefault(1);
        var others = payloads.Skip(1).DefaultIfEmpty(MainKg).ToList();
        otherUnit = others.Aggregate(Gcd);
        isOtherSum = ReachableSums([.. others.Select(kg => (int)(kg / otherUnit))]);
        Period = otherUnit / Gcd(MainKg, otherUnit);
        AperiodicLoads = isOtherSum.Length * otherUnit / MainKg + 1;
    }

    public long MainKg { get; }

    /// <summary>The fewest main loads that weigh a whole multiple of <see cref="otherUnit"/>. Combinations repeat with this period.</summary>
    private long Period { get; }

    /// <summary>Within this many main loads of a quota's ends, some sums of other payloads cannot be made, so the period does not apply.</summary>
    private long AperiodicLoads { get; }

    public PayloadClass ClassOf(long payloadKg) => payloadKg == MainKg ? PayloadClass.Main : PayloadClass.Other;

    /// <summary>Converts kilograms to main payloads, the relaxation's unit of tonnage.</summary>
    public double InLoads(long kg) => (double)kg / MainKg;

    /// <summary>
    /// Lists (main, other) tonnages that meet the quota with whole loads of the given classes, by ascending main loads. Any that it skips
    /// lie in the convex hull of those listed. If none meets the quota, it lists the one with the smallest shortfall.
    /// </summary>
    /// <returns>That shortfall in kilograms, or zero if the quota can be met.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long ListCombinations(Quota quota, PayloadClass classes, List<PayloadVector> combinations)
    {
        combinations.Clear();
        var maxLoads = (classes & PayloadClass.Main) != 0 ? quota.Most / MainKg : 0;
        var minLoads = Math.Min(maxLoads, quota.Unmet / MainKg);
        var hasOthers = (classes & PayloadClass.Other) != 0;
        var margin = hasOthers ? Period + AperiodicLoads : 0;
        var (nearestKg, nearest) = (-1L, default(PayloadVector));
        for (var loads = 0L; loads <= maxLoads; loads++)
        {
            // Away from the ends the combinations repeat periodically and add no vertex to the hull, so skip them.
            if (loads > margin && loads < minLoads - margin)
            {
                loads = minLoads - margin;
            }
            else if (loads > minLoads + 1 && loads > margin && loads < maxLoads - margin)
            {
                loads = maxLoads - margin;
            }

            var left = quota.After(loads * MainKg);
            var most = hasOthers ? OtherSumAtMost(left.Most) : 0;
            if (most >= left.Least)
            {
                var least = OtherSumAtLeast(left.Unmet);
                combinations.Add(new PayloadVector(loads, InLoads(least)));
                if (most > least)
                {
                    combinations.Add(new PayloadVector(loads, InLoads(most)));
                }
            }
            else if (loads * MainKg + most >= nearestKg)
            {
                (nearestKg, nearest) = (loads * MainKg + most, new PayloadVector(loads, InLoads(most)));
            }
        }

        if (combinations.Count > 0)
        {
            return 0;
        }

        combinations.Add(nearest);
        return quota.Least - nearestKg;
    }

    private long OtherSumAtMost(long kg)
    {
        var units = kg / otherUnit;
        while (units < isOtherSum.Length && !isOtherSum[units])
        {
            units--;
        }

        return units * otherUnit;
    }

    private long OtherSumAtLeast(long kg)
    {
        var units = (kg + otherUnit - 1) / otherUnit;
        while (units < isOtherSum.Length && !isOtherSum[units])
        {
            units++;
        }

        return units * otherUnit;
    }

    /// <summary>
    /// Marks which totals are sums of these sizes, up to the last that is not (the Frobenius number).
    /// Truncating the table only admits more sums, so bounds stay valid.
    /// </summary>
    private static bool[] ReachableSums(int[] sizes)
    {
        List<bool> sums = [true];
        for (int run = 1, smallest = sizes.Min(); run < smallest && sums.Count < MaxTableCells;)
        {
            var isSum = sizes.Any(size => size <= sums.Count && sums[^size]);
            sums.Add(isSum);
            run = isSum ? run + 1 : 0;
        }

        return [.. sums];
    }

    private static long Gcd(long a, long b) => (long)BigInteger.GreatestCommonDivisor(a, b);
}
