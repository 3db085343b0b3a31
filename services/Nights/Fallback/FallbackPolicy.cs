using CwPipeline.Messages;

namespace CwPipeline.Nights.Fallback;

/// <summary>Decides when a night gives up its fee design and is planned under the scheme in force.</summary>
internal static class FallbackPolicy
{
    /// <summary>
    /// Replaces the failure of a night's fee design, or of its check, with <see cref="DesignAbandoned"/>, since trucks
    /// need orders by morning either way.
    /// </summary>
    public static object NextMessage(IStageMessage stage, object outcome) =>
        outcome is RunFailed failure && stage is NetworkBuilt or DecisionMade && stage.Request is { Night: not null, Job: Job.Design }
            ? new DesignAbandoned(stage.Request with { Job = Job.Plan }, failure.Reason)
            : outcome;
}
