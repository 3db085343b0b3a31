using System.Threading.RateLimiting;
using CwPipeline.Domain;
using CwPipeline.Messages;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Platform.Messaging;

/// <summary>
/// Puts a run's questions to whichever solver is free. Answers are kept, so a search that starts again after a crash
/// runs through the ones it had and goes on from there.
/// </summary>
internal sealed class SolverClient(RunCoordinator ledger, Outbox outbox, RunEventListener listener) : IDisposable
{
    /// <summary>Enough to keep many solvers busy. A swarm of thousands would otherwise crowd the store.</summary>
    private const int MostOpenQuestions = 64;

    private readonly ConcurrencyLimiter open = new(new() { PermitLimit = MostOpenQuestions, QueueLimit = int.MaxValue });

    public async Task<SchemeAnswered> Ask(RunRequest request, string networkId, CarrierQuery query, CancellationToken cancellation)
    {
        using var permit = await open.AcquireAsync(1, cancellation);
        var inputs = new DocumentBatch();
        var question = query.ToMessage(request, networkId, inputs.Add(query.Scheme));
        var id = StepRepository.IdOf(request.RunId, question);
        await outbox.Send(await ledger.Ask(request.RunId, question, inputs));
        var answer = await listener.Await(id, () => ledger.AnswerTo(id), cancellation);
        return answer switch
        {
            RunFailed { Kind: FailureKind.BadInput } failure => throw new BadInputException(failure.Reason),
            RunFailed failure => throw new UnavailableException(failure.Reason),
            _ => (SchemeAnswered)answer,
        };
    }

    public void Dispose() => open.Dispose();
}
