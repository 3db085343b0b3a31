using CwPipeline.Messages;
using CwPipeline.Platform.Messaging;

namespace CwPipeline.SubsidyDesigner;

/// <summary>The solver service, asked about one network on behalf of one run.</summary>
internal sealed class BusCarrier(Solvers solvers, RunRequest request, string networkId, CancellationToken cancellation) : ICarrier
{
    public Task<SchemeAnswered> Ask(Question question) =>
        solvers.Ask(request, networkId, question.Scheme, question.Goal, question.Precision, question.Deadline, cancellation);
}
