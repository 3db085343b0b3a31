using System.Numerics;
using System.Runtime.CompilerServices;
using CwPipeline.Domain.Networks;

namespace CwPipeline.Core.Solver.Model;

/// <summary>The payload with the most capacity is the main one; the others are counted together.</summary>
[Flags]
internal enum PayloadClass
{
    None = 0,
    Main = 1,
    Other = 2,
    Both = Main | Other,
}

/// <summary>A figure for each payload class. Tonnages are in main payloads, and prices are per main payload.</summary>
internal readonly record struct Split(double Main, double Other)
{
    public double Dot(Split that) => Main * that.Main + Other * that.Other;

    public double Of(PayloadClass payloadClass) => payloadClass == PayloadClass.Main ? Main : Other;
}

/// <summary>Which tonnages whole loads can add up to.</summary>
internal sealed class Payloads
{
    private const int MostTableCells = 1 << 20;

    // The other payloads add up to multiples of this unit: those marked in the table, and every one beyond it.
    private readonly long otherUnit;
    private readonly bool[] otherSums;

    public Payloads(IReadOnlyList<NetworkFleet> fleets)
    {
        var payloads = fleets.Where(fleet => fleet.Trucks > 0)
            .GroupBy(fleet => fleet.PayloadKg)
            .OrderByDescending(same => same.Key * same.Sum(fleet => fleet.Trucks))
            .Select(same => same.Key)
            .ToList();
        MainKg = payloads.FirstOrDefault(1);
        var others = payloads.Skip(1).DefaultIfEmpty(MainKg).ToList();
        otherUnit = others.Aggregate(Gcd);
        otherSums = SumsOf([.. others.Select(kg => (int)(kg / otherUnit))]);
        Period = otherUnit / Gcd(MainKg, otherUnit);
        Unsettled = otherSums.Length * otherUnit / MainKg + 1;
    }

    public long MainKg { get; }

    /// <summary>This many main loads weigh the same as some whole number of other loads.</summary>
    private long Period { get; }

    /// <summary>Within this many main loads of a quota's end, the others' sums have gaps and the period does not hold.</summary>
    private long Unsettled { get; }

    public PayloadClass ClassOf(long payloadKg) => payloadKg == MainKg ? PayloadClass.Main : PayloadClass.Other;

    public double InLoads(long kg) => (double)kg / MainKg;

    /// <summary>What a shortfall counts for. Even a few kilograms take a whole load to mend.</summary>
    public double LoadsToMend(long unservedKg) => unservedKg == 0 ? 0 : 1 + InLoads(unservedKg);

    /// <summary>
    /// Lists ways to meet the quota with whole loads of the given classes, by rising main loads. Every other way lies in their
    /// convex hull. If there is none, it lists the one way that falls least short.
    /// </summary>
    /// <returns>The kilograms that whole loads must leave unserved.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long ListFillings(Quota quota, PayloadClass classes, List<Split> fillings)
    {
        fillings.Clear();
        var mostLoads = (classes & PayloadClass.Main) != 0 ? quota.Most / MainKg : 0;
        var leastLoads = Math.Min(mostLoads, quota.Short / MainKg);
        var hasOthers = (classes & PayloadClass.Other) != 0;
        var reach = hasOthers ? Period + Unsettled : 0;
        var (nearestKg, nearest) = (-1L, default(Split));
        for (var loads = 0L; loads <= mostLoads; loads++)
        {
            // Between the ends the pattern repeats, so it adds no corner.
            if (loads > reach && loads < leastLoads - reach)
            {
                loads = leastLoads - reach;
            }
            else if (loads > leastLoads + 1 && loads > reach && loads < mostLoads - reach)
            {
                loads = mostLoads - reach;
            }

            var left = quota.After(loads * MainKg);
            var most = hasOthers ? OtherSumWithin(left.Most) : 0;
            if (most >= left.Least)
            {
                var least = OtherSumFrom(left.Short);
                fillings.Add(new Split(loads, InLoads(least)));
                if (most > least)
                {
                    fillings.Add(new Split(loads, InLoads(most)));
                }
            }
            else if (loads * MainKg + most >= nearestKg)
            {
                (nearestKg, nearest) = (loads * MainKg + most, new Split(loads, InLoads(most)));
            }
        }

        if (fillings.Count > 0)
        {
            return 0;
        }

        fillings.Add(nearest);
        return quota.Least - nearestKg;
    }

    private long OtherSumWithin(long kg)
    {
        var units = kg / otherUnit;
        while (units < otherSums.Length && !otherSums[units])
        {
            units--;
        }

        return units * otherUnit;
    }

    private long OtherSumFrom(long kg)
    {
        var units = (kg + otherUnit - 1) / otherUnit;
        while (units < otherSums.Length && !otherSums[units])
        {
            units++;
        }

        return units * otherUnit;
    }

    /// <summary>Marks the sums up to the last gap. Cutting the table short only admits more sums, so bounds stay valid.</summary>
    private static bool[] SumsOf(int[] sizes)
    {
        List<bool> sums = [true];
        for (int run = 1, smallest = sizes.Min(); run < smallest && sums.Count < MostTableCells;)
        {
            var isSum = sizes.Any(size => size <= sums.Count && sums[^size]);
            sums.Add(isSum);
            run = isSum ? run + 1 : 0;
        }

        return [.. sums];
    }

    private static long Gcd(long a, long b) => (long)BigInteger.GreatestCommonDivisor(a, b);
}
