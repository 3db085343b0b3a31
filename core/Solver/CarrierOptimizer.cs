using CwPipeline.Core.Replanning;
using CwPipeline.Core.Solver.Exact;
using CwPipeline.Core.Solver.Model;
using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;

namespace CwPipeline.Core.Solver;

/// <summary>
/// Answers schemes. Every answer starts from the network's solution at the market fee, which is quick and is the same
/// in every process, whatever was asked before.
/// </summary>
internal sealed class CarrierOptimizer
{
    /// <summary>Runs overlap, as when a study is made during a night's design.</summary>
    private const int NetworksKept = 3;

    private readonly Lock gate = new();
    private readonly OrderedDictionary<string, CarrierSolver> atMarketFee = [];

    /// <summary>Answers a question whose network and scheme are stored documents.</summary>
    /// <param name="store">Keeps the answer's plan or certificate, and returns its id.</param>
    public async Task<SchemeAnswered> Answer(
        AnswerScheme question, IDocumentReader documents, Func<object, string> store, CancellationToken cancellation)
    {
        var (network, scheme) = (await documents.Get<Network>(question.NetworkId), await documents.Get<Scheme>(question.SchemeId));

        // A solve lasts seconds or minutes, so it gets a thread of its own and leaves the pool to the rest of the program.
        var answer = await Task.Factory.StartNew(
            () => Answer(question, network, scheme, cancellation), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        return new SchemeAnswered(
            answer.Footprint, answer.Plan is null ? null : store(answer.Plan), answer.Proof is null ? null : store(answer.Proof.Certificate))
        { Engine = answer.Engine };
    }

    /// <summary>The decision of a run that designs no fees: the most profitable plan under the day's scheme, or its replan.</summary>
    public async Task<Decision> Plan(NetworkBuilt day, IDocumentReader documents, Func<object, string> store, CancellationToken cancellation)
    {
        var query = new CarrierQuery(await documents.Get<Scheme>(day.SchemeId), Goal.MostProfit, Precision.WholeTrucks, day.Request.Deadline);
        var answer = await Answer(query.ToMessage(day.Request, day.NetworkId, day.SchemeId), documents, store, cancellation);
        return new Decision(day.ScenarioId, day.RoadsId, day.NetworkId, day.SchemeId, answer.Bounding(), Design: null);
    }

    public Answer Answer(AnswerScheme question, Network network, Scheme scheme, CancellationToken cancellation)
    {
        var deadline = new Deadline(question.Deadline, cancellation);
        if (network.Handover is not null)
        {
            return new Replanner(network, scheme, question.Seed, deadline).Run();
        }

        // First, so that a missing engine is reported at once.
        var exact = question.Engine is { } choice ? new ExactSolver(choice, question.Deadline, cancellation) : null;

        // Prices in money are no help where only pollution counts.
        var start = question.Goal.ProfitWeight == 0 ? null : AtMarketFee(question.NetworkId, network, deadline);
        var solver = new CarrierSolver(network, Objective.Of(network, scheme, question.Goal), deadline, start);
        if (question.Precision == Precision.Relaxed)
        {
            var footprint = Translation.Footprint(network, solver.Flow, solver.UnservedTonnes);
            return new Answer(footprint, null, question.Goal == Goal.LeastPollution ? solver.Certify(solver.Proof) : null);
        }

        var solution = solver.Plan(question.Seed, isQuick: question.Precision == Precision.QuickWholeTrucks, exact);
        return new Answer(
            Translation.Footprint(network, solution.Tours, solution.UnservedKg), Translation.Plan(network, solution.Tours),
            solver.Certify(solution.Proof))
        { Engine = solution.Engine };
    }

    private CarrierSolver AtMarketFee(string networkId, Network network, Deadline deadline)
    {
        lock (gate)
        {
            if (atMarketFee.TryGetValue(networkId, out var known))
            {
                return known;
            }

            if (atMarketFee.Count == NetworksKept)
            {
                atMarketFee.RemoveAt(0);
            }

            // One that the clock cut short would make later answers depend on it.
            var solver = new CarrierSolver(network, Objective.Of(network, Scheme.Market, Goal.MostProfit), deadline);
            if (!deadline.HasPassed)
            {
                atMarketFee[networkId] = solver;
            }

            return solver;
        }
    }
}

/// <param name="Plan">Null for a relaxed answer.</param>
/// <param name="Proof">Null for a replan, and for the relaxed answers of a search, whose bounds nobody reads.</param>
internal sealed record Answer(Footprint Footprint, Plan? Plan, Certified? Proof)
{
    public EngineVerdict? Engine { get; init; }
}

/// <param name="Bound">The solver's own sum of the certificate. Users get the checker's.</param>
internal sealed record Certified(double Bound, Certificate Certificate);
