using CwPipeline.Messages;
using CwPipeline.Platform;
using CwPipeline.Platform.Storage;
using MassTransit;

namespace CwPipeline.SubsidyDesigner;

/// <summary>Asks whichever solver is free.</summary>
internal sealed class BusCarrier(
    IRequestClient<AnswerScheme> solvers, DocumentStore store, string networkId, int seed, CancellationToken cancellation) : ICarrier
{
    /// <summary>Covers the wait in the queue too, which is long when a swarm asks all at once.</summary>
    private static readonly RequestTimeout Patience = RequestTimeout.After(h: 6);

    public async Task<SchemeAnswered> Ask(Question question)
    {
        var message = new AnswerScheme(networkId, await store.Put(question.Scheme), question.Goal, question.Precision, seed, question.Deadline);
        try
        {
            return (await solvers.GetResponse<SchemeAnswered>(message, cancellation, Patience)).Message;
        }
        catch (RequestFaultException error)
        {
            throw new UnavailableException($"the solver failed: {error.Fault?.Exceptions.FirstOrDefault()?.Message}", error);
        }
        catch (RequestTimeoutException error)
        {
            throw new UnavailableException("no solver answered", error);
        }
    }
}
