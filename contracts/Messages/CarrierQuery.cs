using CwPipeline.Domain.Schemes;

namespace CwPipeline.Messages;

/// <summary>A question for the solver: what would the carrier do under this scheme?</summary>
internal sealed record CarrierQuery(Scheme Scheme, Goal Goal, Precision Precision, DateTimeOffset? Deadline)
{
    public bool WantsCertificate { get; init; }

    /// <inheritdoc cref="AnswerScheme.IsEstimate"/>
    public bool IsEstimate { get; init; }

    /// <summary>The query as a message, with the run's seed. Only a full whole-truck plan is worth an exact engine's time.</summary>
    public AnswerScheme ToMessage(RunRequest run, string networkId, string schemeId) =>
        new(networkId, schemeId, Goal, Precision, run.Seed, Deadline)
        {
            Engine = Precision == Precision.WholeTrucks ? run.Engine : null,
            WantsCertificate = WantsCertificate,
            IsEstimate = IsEstimate,
        };
}
