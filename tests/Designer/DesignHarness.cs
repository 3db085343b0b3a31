using System.Collections.Concurrent;
using CwPipeline.Core.FeeDesign;
using CwPipeline.Core.FeeDesign.Search;
using CwPipeline.Core.Solver;
using CwPipeline.Domain.Checking;
using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Designer;

/// <summary>The designer with the solver called directly, and a record of what it asked.</summary>
internal sealed class DesignHarness(Scenario scenario)
{
    private readonly CarrierOptimizer carrier = new();
    private readonly ConcurrentDictionary<string, Certificate> certificates = [];
    private readonly Network network = scenario.Network();
    private int trucksInLastPlan;

    public List<CarrierQuery> Questions { get; } = [];

    /// <summary>Changes the totals of each whole-truck plan from then on.</summary>
    public Func<Footprint, Footprint> Distort { get; set; } = footprint => footprint;

    public Task<SchemeAnswered> Ask(CarrierQuery question)
    {
        lock (Questions)
        {
            Questions.Add(question);
        }

        var message = new AnswerScheme("network", "scheme", question.Goal, question.Precision, Seed: 1, question.Deadline);
        var (footprint, plan, proof) = carrier.Answer(message, network, question.Scheme, CancellationToken.None);
        Assert.True(plan is null || scenario.Check(plan, question.Scheme).IsDrivable);
        trucksInLastPlan = plan?.Orders.DistinctBy(order => order.Truck).Count() ?? trucksInLastPlan;
        var id = $"{Guid.NewGuid()}";
        certificates[id] = proof?.Certificate;
        return Task.FromResult(new SchemeAnswered(plan is null ? footprint : Distort(footprint), plan is null ? null : "plan", id));
    }

    public double PollutionBound(Design design) =>
        BoundChecker.LeastPollution(scenario, scenario.Roads, certificates[design.PollutionCertificateId], []);

    public async Task<DesignProblem> Problem()
    {
        var baseline = await Ask(new CarrierQuery(Scheme.Market, Goal.MostProfit, Precision.WholeTrucks, null));
        var day = new DesignDay(scenario, baseline, trucksInLastPlan, LeverSet.InUse(network), Ask);
        return await DesignProblem.Create([day], new LeverSet(scenario, day.InUse), Scheme.Market, isTariff: false, deadline: null);
    }

    public async Task<(Scheme Scheme, Design Design)> Design()
    {
        var problem = await Problem();
        var (scheme, _, design) = await new FeeDesigner(problem, new TimeBudget(null), _ => Task.CompletedTask, _ => "scheme")
            .Run(new CutSearch(problem));
        return (scheme, design);
    }
}
