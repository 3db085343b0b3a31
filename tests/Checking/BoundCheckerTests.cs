using CsCheck;
using CwPipeline.Domain.Checking;
using CwPipeline.Domain.Plans;
using CwPipeline.Messages;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Checking;

public class BoundCheckerTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 12)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void No_forged_certificate_proves_less_than_a_real_plan_earns(int seed)
    {
        var (scenario, random) = (RandomDay.Scenario(seed), new Random(seed));
        var scheme = RandomDay.Scheme(scenario, seed);
        var solved = scenario.Solve(scheme, Goal.MostProfit);

        for (var noise = 0.01; noise < 1000; noise *= 3)
        {
            var forged = Forge(solved.Certificate);

            Assert.InRange(BoundChecker.MostProfit(scenario, scenario.Roads, scheme, forged, solved.Verdict.Shortfalls), solved.Profit - 1e-6, 1e12);
            Assert.InRange(
                BoundChecker.LeastPollution(scenario, scenario.Roads, forged, solved.Verdict.Shortfalls), 0, solved.Verdict.Figures.Pollution + 1e-6);

            // A branch may be moved to any fleet and count, or added where there was none.
            Certificate Forge(Certificate real) => real.Branch is not null || random.Next(4) == 0
                ? real with
                {
                    Branch = new(
                        scenario.Fleets[random.Next(scenario.Fleets.Count)].Id, random.Next(-1, 6),
                        Forge(real.Branch?.Fewer ?? real), Forge(real.Branch?.More ?? real)),
                }
                : new Certificate(
                    random.Next(4) == 0 ? 7 : real.MainPayload,
                    [.. real.Bays.Select(bays => bays with { ByArrival = [.. bays.ByArrival.Skip(random.Next(2)).Select(Shake)] })],
                    [
                        .. real.Tonnage.Where(_ => random.Next(9) > 0)
                            .Select(price => price with { PerMainTonne = Shake(price.PerMainTonne), PerOtherTonne = Shake(price.PerOtherTonne) }),
                    ]);

            double Shake(double price) => price + noise * (random.NextDouble() - 0.7);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void No_extreme_number_in_a_certificate_proves_a_false_bound(int seed)
    {
        var (scenario, random) = (seed % 2 == 0 ? RandomDay.OnTheRoad(seed) : RandomDay.Scenario(seed), new Random(seed));
        var scheme = RandomDay.Scheme(scenario, seed);
        var solved = scenario.Solve(scheme, Goal.MostProfit);
        double[] extremes = [double.PositiveInfinity, double.NaN, double.MaxValue, 1e300, 1e30, 3e22, 7e17, 1e15, 3e11, double.Epsilon, 0];

        for (var attempt = 0; attempt < 60 * RandomDay.Effort; attempt++)
        {
            // One number in many places is the dangerous case, since its terms cancel.
            var (extreme, share) = (Any(extremes) * Any([1, 1, -1]), Any([0.05, 0.5, 1]));
            var (bayShare, tonnageShare) = Any([(share, 0), (0, share), (share, share)]);
            var forged = Forge(solved.Certificate, depth: 0);

            var profit = BoundChecker.MostProfit(scenario, scenario.Roads, scheme, forged, solved.Verdict.Shortfalls);
            var pollution = BoundChecker.LeastPollution(scenario, scenario.Roads, forged, solved.Verdict.Shortfalls);

            Assert.True(profit >= solved.Profit - 1e-6, $"{extreme} proves {profit}, under {solved.Profit}");
            Assert.True(pollution <= solved.Verdict.Figures.Pollution + 1e-6, $"{extreme} proves a pollution of {pollution}");

            Certificate Forge(Certificate real, int depth) => depth < 2 && random.Next(5) == 0
                ? real with
                {
                    Branch = new(
                        Any([.. scenario.Fleets.Select(fleet => fleet.Id), "ghost"]), Any([int.MinValue, -1, 0, 1, 3, int.MaxValue]),
                        Forge(real, depth + 1), Forge(real, depth + 1)),
                }
                : new Certificate(
                    random.Next(5) == 0 ? extreme : real.MainPayload,
                    [
                        .. scenario.Sites.Select(site => new BayPrices(
                            site.Id, [.. Enumerable.Range(0, Any([0, 7, 40])).Select(_ => Maybe(bayShare, 0))])),
                    ],
                    [
                        .. scenario.Demand.Select(row => new TonnagePrice(row.Site, row.Material, 0, 0)).Concat(real.Tonnage).Select(price =>
                            price with { PerMainTonne = Maybe(tonnageShare, price.PerMainTonne), PerOtherTonne = Maybe(tonnageShare, 1) }),
                    ]);

            double Maybe(double odds, double otherwise) => random.NextDouble() < odds ? extreme : otherwise;
        }

        T Any<T>(T[] items) => items[random.Next(items.Length)];
    }

    [Fact]
    public void Sums_of_loads_match_a_count_of_every_way()
    {
        foreach (var (payloads, least, width) in Gen.Select(Gen.Long[1, 30].Array[0, 3], Gen.Long[-5, 90], Gen.Long[0, 12]).Cases(1000))
        {
            HashSet<long> sums = [0];
            for (var sum = 1; sum <= least + width; sum++)
            {
                _ = payloads.Any(payload => sums.Contains(sum - payload)) && sums.Add(sum);
            }

            var within = sums.Where(sum => sum >= least && sum <= least + width).ToList();
            Assert.Equal(within.Count == 0 ? null : (within.Min(), within.Max()), new ReachableWeights(payloads).Between(least, least + width));
        }
    }
}
