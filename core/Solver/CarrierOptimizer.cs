using CwPipeline.Core.Networks;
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
/// Finds the carrier's best response to a fee scheme. Each solve is warm-started from the network's relaxation at the market fee.
/// That is fast, and makes the answer independent of which process gives it and of what was asked before.
/// </summary>
internal sealed class CarrierOptimizer
{
    private readonly WarmStartCache warmStarts = new();

    /// <summary>Answers a question whose network and scheme are stored documents.</summary>
    /// <param name="store">Keeps the answer's plan or certificate, and returns its id.</param>
    public async Task<SchemeAnswered> Answer(
        AnswerScheme question, IDocumentReader documents, Func<object, string> store, CancellationToken cancellation,
        Action<double>? reportShare = null)
    {
        var (network, scheme) = (await documents.Get<Network>(question.NetworkId), await documents.Get<Scheme>(question.SchemeId));

        // A solve lasts seconds or minutes, so it gets a thread of its own and leaves the pool to the rest of the program.
        var answer = await Task.Factory.StartNew(
            () => Answer(question, network, scheme, cancellation, reportShare), cancellation,
            TaskCreationOptions.LongRunning, TaskScheduler.Default);
        return new SchemeAnswered(
            answer.Footprint, answer.Plan is null ? null : store(answer.Plan), answer.Proof is null ? null : store(answer.Proof.Certificate))
        { Engine = answer.Engine };
    }

    /// <summary>The decision of a run that designs no fees: the most profitable plan under the day's scheme, or its replan.</summary>
    public async Task<Decision> Plan(
        NetworkBuilt day, IDocumentReader documents, Func<object, string> store, CancellationToken cancellation, Action<double>? reportShare = null)
    {
        var query = new CarrierQuery(await documents.Get<Scheme>(day.SchemeId), Goal.MostProfit, Precision.WholeTrucks, day.Request.Deadline);
        var answer = await Answer(query.ToMessage(day.Request, day.NetworkId, day.SchemeId), documents, store, cancellation, reportShare);
        return new Decision(day.ScenarioId, day.RoadsId, day.NetworkId, day.SchemeId, answer.Bounding(), Design: null);
    }

    /// <param name="reportShare">Is told now and then about how much of a whole-truck plan's work is done, from 0 to 1.</param>
    public Answer Answer(AnswerScheme question, Network stored, Scheme scheme, CancellationToken cancellation, Action<double>? reportShare = null)
    {
        var deadline = new Deadline(question.Deadline, cancellation);
        var network = RoadRules.ApplyTo(stored);
        if (network.Handover is not null)
        {
            return new Replanner(RoadRules.Of(stored)!, scheme, question.Seed, deadline).Run();
        }

        // First, so that a missing engine is reported at once.
        var exact = question.Engine is { } choice ? new ExactSolver(choice, question.Deadline, cancellation) : null;

        // The market fee's dual prices are in money, so they are a useless warm start when only pollution counts.
        var warmStart = question.Goal.ProfitWeight == 0 ? null : warmStarts.For(question.NetworkId, network, deadline);
        var values = Objective.Of(network, scheme, question.Goal);
        var solver = new CarrierSolver(network, values, deadline, warmStart, question.IsEstimate);
        var shares = new FairShares(network, scheme, values);
        if (question.Precision == Precision.Relaxed)
        {
            var footprint = shares.Of(SolutionMapper.Footprint(network, solver.Flow, solver.UnservedTonnes));
            return new Answer(
                footprint, null, question.WantsCertificate || question.Goal == Goal.LeastPollution ? solver.Certify(solver.Proof) : null);
        }

        var solution = solver.Plan(question.Seed, isQuick: question.Precision == Precision.QuickWholeTrucks, exact, reportShare);
        var tours = question.Goal.ProfitWeight > 0 ? shares.Of(solution.Tours) : solution.Tours;
        return new Answer(
            SolutionMapper.Footprint(network, tours, solution.UnservedKg), SolutionMapper.Plan(network, tours), solver.Certify(solution.Proof))
        { Engine = solution.Engine };
    }
}

/// <summary>The carrier's response to one scheme.</summary>
/// <param name="Plan">Null for a relaxed answer.</param>
/// <param name="Proof">Null for a replan, and for relaxed answers during a fee search, whose bounds are not used.</param>
internal sealed record Answer(Footprint Footprint, Plan? Plan, SolverBound? Proof)
{
    public EngineVerdict? Engine { get; init; }
}

/// <summary>An upper bound on the objective, with the dual prices that prove it in a form that can be stored.</summary>
/// <param name="Bound">As the solver computed it. Users see the one that the independent checker computes from the certificate.</param>
internal sealed record SolverBound(double Bound, Certificate Certificate);
