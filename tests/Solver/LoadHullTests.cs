using CsCheck;
using CwPipeline.Core.Solver.Model;
using CwPipeline.Core.Solver.Relaxation;
using CwPipeline.Domain.Networks;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Solver;

public class LoadHullTests
{
    private static readonly Gen<(long[] Kg, Quota Quota, PayloadVector Direction)> Quotas = Gen.Select(
        Gen.Long[8, 40].ArrayUnique[2, 3].Select(sizes => Array.ConvertAll(sizes, size => size * 500)),
        Gen.Select(Gen.Long[-20, 900], Gen.Long[0, 60], (least, width) => new Quota(least * 1000, Math.Max(0, least + width) * 1000)),
        Gen.Select(Gen.Int[-100, 100], Gen.Int[-100, 100], (main, other) => new PayloadVector(main, other)));

    [Fact]
    public void The_hull_reaches_exactly_as_far_as_whole_loads_do()
    {
        foreach (var (kg, quota, direction) in Quotas.Cases(1500))
        {
            var (hull, unserved) = HullOf(kg, quota);
            var ways = EveryWay(kg, quota.Most).ToList();
            var within = ways.Where(way => way.Main + way.Other >= quota.Least).ToList();

            Assert.Equal(within.Count > 0 ? 0 : quota.Least - ways.Max(way => way.Main + way.Other), unserved);
            if (within.Count > 0)
            {
                var farthest = within.Max(way => direction.Dot(new PayloadVector(way.Main, way.Other))) / kg[0];
                Assert.Equal(farthest, hull.Vertices.ToArray().Max(direction.Dot), 1e-6);
            }
        }
    }

    [Fact]
    public void No_corner_lies_beyond_the_projection_of_a_point()
    {
        foreach (var (kg, quota, point) in Quotas.Cases(1500))
        {
            var (hull, _) = HullOf(kg, quota);

            var foot = hull.Project(point);

            var outward = new PayloadVector(point.Main - foot.Main, point.Other - foot.Other);
            Assert.Equal(outward.Dot(foot), hull.Vertices.ToArray().Max(outward.Dot), 1e-6);
        }
    }

    private static (LoadHull Hull, long Unserved) HullOf(long[] kg, Quota quota)
    {
        var payloads = new Payloads([.. kg.Select((payload, index) => new NetworkFleet($"{index}", index == 0 ? 100 : 1, payload, 0))]);
        var (hull, fillings) = (new LoadHull(), new List<PayloadVector>());
        var unserved = payloads.ListCombinations(quota, PayloadClass.Both, fillings);
        hull.Build(fillings);
        return (hull, unserved);
    }

    private static IEnumerable<(long Main, long Other)> EveryWay(long[] kg, long most)
    {
        var others = kg.Skip(1).Aggregate((IEnumerable<long>)[0], (sums, payload) => sums.SelectMany(sum => Steps(sum, payload)).Distinct()).ToList();
        return Steps(0, kg[0]).SelectMany(main => others.Where(other => main + other <= most).Select(other => (main, other)));

        IEnumerable<long> Steps(long from, long step) => Enumerable.Range(0, (int)((most - from) / step) + 1).Select(count => from + count * step);
    }
}
