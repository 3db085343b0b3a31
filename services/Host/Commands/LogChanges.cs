using System.CommandLine;
using CwPipeline.Domain;
using CwPipeline.Messages;
using CwPipeline.Nights.Record;
using CwPipeline.Platform.Runs;

namespace CwPipeline.Host.Commands;

/// <summary>Makes one change of a date's log from the command line, and waits for the orders that follow from it.</summary>
internal static class LogChanges
{
    public static Option<string> By() => new("--by")
    {
        Description = "Who decided it. By default, your user name.",
        HelpName = "NAME",
    };

    public static string By(ParseResult args, Option<string> option) => FactService.CheckName(args.GetValue(option)) ?? Environment.UserName;

    public static async Task<int> Run(
        ParseResult args, StoreOptions store, Func<LogService, Task<FactOutcome>> change, CancellationToken cancellation)
    {
        var console = args.InvocationConfiguration;
        await using var pipeline = await Pipeline.Start(store.ReadExisting(args), isVerbose: false, console.Error, cancellation);
        var outcome = await change(pipeline.Get<LogService>());
        outcome.Warnings.ToList().ForEach(warning => console.Error.WriteLine($"warning: {warning.Cause} [{warning.Code}]"));
        return (int)await Follow(outcome, pipeline, console.Output);
    }

    /// <summary>Ctrl-C leaves the run for the service to finish, since the change has been accepted.</summary>
    private static async Task<ExitCode> Follow(FactOutcome outcome, Pipeline pipeline, TextWriter output)
    {
        output.WriteLine(outcome.Message);
        foreach (var first in outcome.FirstSteps)
        {
            await pipeline.Client.Send(first);
        }

        await Task.WhenAll(outcome.FirstSteps.Select(first => pipeline.Client.WaitForEnd(first.RunId)));
        if (outcome.Revision is not { RunId: { } id } revision)
        {
            return outcome.Effect == FactEffect.NotApplied ? ExitCode.Unavailable : ExitCode.Done;
        }

        var run = await pipeline.Client.WaitForEnd(id);
        return outcome.Effect == FactEffect.Queued || run.State == RunState.Cancelled
            ? await Follow(await pipeline.Get<LogService>().Apply(outcome.Fact, outcome.IsWithdrawal), pipeline, output)
            : run.Outcome is RunCompleted completed ? await RunResults.Present(completed, folder: null, pipeline.Services, output)
            : throw new UnavailableException($"revision {revision.Revision} has failed: {(run.Outcome as RunFailed)?.Reason}");
    }
}
