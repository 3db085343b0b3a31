using CwPipeline.Core.FeeDesign;
using CwPipeline.Core.FeeDesign.Swarm;
using CwPipeline.Domain.Plans;
using CwPipeline.Messages;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Designer;

public class SwarmTests
{
    private static readonly LeverSet Levers = new(TinyDay.Scenario, inUse: null);

    [Fact]
    public void The_archive_keeps_only_what_nothing_dominates()
    {
        var archive = Archive(10, (5, 5), (6, 6), (4, 7), (5, 5), (5, 4));

        Assert.Equal([(4, 7), (5, 4)], archive.Members.Select(member => (member.Pollution, member.Outlay)));
        Assert.Equal(4, archive.Cleanest.Pollution);
    }

    [Fact]
    public void A_scheme_over_the_budget_loses_to_any_within_it() => Assert.True(At(9, 9).Dominates(At(1, 1) with { Violation = 1 }));

    [Fact]
    public void A_full_archive_drops_a_member_but_never_the_cleanest()
    {
        var archive = Archive(3, [.. Enumerable.Range(0, 30).Select(step => ((double)step, 100.0 - step))]);

        Assert.Equal((3, 0), (archive.Members.Count, archive.Cleanest.Pollution));
    }

    [Fact]
    public void A_cell_with_one_member_leads_four_times_as_often_as_one_with_four()
    {
        var archive = Archive(10, (0, 100), (97, 3), (98, 2), (99, 1), (100, 0));

        Assert.InRange(Enumerable.Range(0, 2000).Count(_ => archive.PickLeader().Pollution == 0), 1520, 1680);
    }

    [Fact]
    public void A_particle_that_leaves_the_range_is_put_on_its_edge_and_turned_round()
    {
        var particle = new Particle(Levers, new SwarmSettings { Inertia = 1, Cognitive = 0, Social = 0 }, new Random(1));
        particle.UpdatePersonalBest(At(1, 1));
        (particle.Velocity[0], particle.Velocity[1]) = (50, 0.123456789);
        var before = particle.Rates[1];

        particle.Move(At(1, 1), isStalled: false);

        Assert.Equal((Levers.All[0].MaxRate, -50), (particle.Rates[0], particle.Velocity[0]));
        Assert.Equal(before + 0.12, particle.Rates[1], 1e-9);
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, true)]
    public void A_particle_at_rest_moves_only_when_the_swarm_has_stalled(bool isStalled, bool moves)
    {
        var particle = new Particle(Levers, new SwarmSettings { Inertia = 0, Cognitive = 0, Social = 0, PerturbOdds = 1 }, new Random(1));
        particle.UpdatePersonalBest(At(1, 1));
        var before = particle.Rates;

        particle.Move(At(1, 1), isStalled);

        Assert.Equal(moves, !before.SequenceEqual(particle.Rates));
        Assert.All(Levers.All.Index(), lever =>
            Assert.InRange(Math.Abs(particle.Rates[lever.Index] - before[lever.Index]), 0, 0.2 * lever.Item.Span));
    }

    [Theory]
    [InlineData(false, 2, 3)]
    [InlineData(true, 50, 6)]
    public async Task It_stops_after_its_rounds_or_when_nothing_changes(bool wholeTrucks, int stopAfter, int rounds)
    {
        var government = new DesignHarness(TinyDay.Scenario);
        var settings = new SwarmSettings { Particles = 3, Rounds = 6, StopAfter = stopAfter, StopTolerance = 1e9, WholeTrucks = wholeTrucks };

        var result = await new SwarmSearch(await government.Problem(), settings, seed: 1).Run(null, _ => Task.CompletedTask);

        Assert.Equal(3 * rounds, result.Evaluations);
        Assert.Equal(result.Trials.Min(trial => trial.Pollution), result.Best.Pollution);
        Assert.All(government.Questions.Skip(1), question => Assert.Equal(wholeTrucks, question.Precision != Precision.Relaxed));
    }

    private static GridArchive Archive(int capacity, params (double Pollution, double Outlay)[] offers)
    {
        var archive = new GridArchive(capacity, 10, new Random(1));
        Array.ForEach(offers, offer => archive.Offer(At(offer.Pollution, offer.Outlay)));
        return archive;
    }

    private static Position At(double pollution, double outlay)
    {
        var answer = new SchemeAnswered(new Footprint(0, pollution, 0, [], new Dictionary<string, double>()), null, null);
        return new Position(new Trial(new double[Levers.Count], new CarrierResponse([answer], Levers)), outlay, Violation: 0);
    }
}
