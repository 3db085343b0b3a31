using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;

namespace CwPipeline.SubsidyDesigner;

/// <summary>All that the government sees of the carrier: it offers a scheme and learns what the carrier would do.</summary>
internal interface ICarrier
{
    Task<SchemeAnswered> Ask(Question question);
}

internal sealed record Question(Scheme Scheme, Goal Goal, Precision Precision, DateTimeOffset? Deadline);
