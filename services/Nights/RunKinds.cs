using CwPipeline.Messages;
using CwPipeline.Platform.Runs;

namespace CwPipeline.Nights;

internal static class RunKinds
{
    /// <summary>
    /// The run's kind as the CLI and the API show it: night, replan, preview, approval or tariff; for a study: run, plan, sweep or design.
    /// </summary>
    public static string KindName(this Run run) => run.Command.Request switch
    {
        { Amendment.Kind: var kind } => $"{kind}".ToLowerInvariant(),
        { Night: not null } => "night",
        { Tariff.Proposal: not null } => "tariff",
        { Job: Job.Tariff } => "design",
        { Variation: not null } => "sweep",
        { Job: Job.Plan } => "plan",
        _ => "run",
    };
}
