using CwPipeline.Messages;

namespace CwPipeline.Nights.Fallback;

internal static class FallbackPolicy
{
    /// <summary>Trucks leave in the morning, so a night whose fee design fails, or fails its check, goes on without it.</summary>
    public static object For(IStageMessage stage, object outcome) =>
        outcome is RunFailed failure && stage is NetworkBuilt or DecisionMade && stage.Request is { Night: not null, Job: Job.Design }
            ? new DesignAbandoned(stage.Request with { Job = Job.Plan }, failure.Reason)
            : outcome;
}
