using System.Threading.RateLimiting;
using CwPipeline.Messages;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Platform.Messaging;

/// <summary>
/// Sends a run's queries to whichever solver is free. Answers are stored, so a fee search that restarts after a crash
/// replays them quickly and continues from where it was.
/// </summary>
internal sealed class SolverClient(RunCoordinator coordinator, Outbox outbox, RunEventListener listener) : IDisposable
{
    /// <summary>Enough to keep many solvers busy. Without a limit, a particle swarm of thousands would flood the store.</summary>
    private const int MaxOpenQuestions = 64;

    private readonly ConcurrencyLimiter limiter = new(new() { PermitLimit = MaxOpenQuestions, QueueLimit = int.MaxValue });

    public async Task<SchemeAnswered> Ask(RunRequest request, string networkId, CarrierQuery query, CancellationToken cancellation)
    {
        using var permit = await limiter.AcquireAsync(1, cancellation);
        var inputs = new DocumentBatch();
        var question = query.ToMessage(request, networkId, inputs.Add(query.Scheme));
        var id = StepRepository.IdOf(request.RunId, question);
        await outbox.Send(await coordinator.Ask(request.RunId, question, inputs));
        var answer = await listener.WaitFor(id, () => coordinator.AnswerTo(id), cancellation);
        return answer is RunFailed failure ? throw failure.ToException() : (SchemeAnswered)answer;
    }

    public void Dispose() => limiter.Dispose();
}
