using System.CommandLine;
using CwPipeline.Domain;
using CwPipeline.Messages;
using CwPipeline.Nights;
using CwPipeline.Nights.Record;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;
using CwPipeline.Reporting;

namespace CwPipeline.Host.Commands;

internal sealed class RunsCommand : StoreCommand
{
    private readonly Argument<string> id = new("RUN") { Description = "A run's id, or its last four or more characters." };
    private readonly Option<string> by = LogChanges.By();
    private readonly Option<string> output = new("--out") { Description = "Write the run's files to this folder.", HelpName = "DIR" };

    public RunsCommand()
        : base("runs", "List, show, publish, retry and cancel runs.")
    {
        var retry = new Command("retry", "Start a failed or cancelled run afresh, and wait for it.") { id, output };
        retry.SetAction(async (args, cancellation) => (int)await StartFrom(args, Retry, cancellation));
        var publish = new Command("publish", "Send out a preview's orders as the date's next revision, and wait for it.") { id, output, by };
        publish.SetAction(async (args, cancellation) =>
            (int)await StartFrom(args, (context, run) => context.Get<ReplanService>().Publish(run, LogChanges.By(args, by)), cancellation));
        SetStoreAction(this, List);
        Add(SetStoreAction(new Command("list", "List the runs, oldest first."), List));
        Add(SetStoreAction(new Command("show", "Show where a run stands, or how it ended.") { id, output }, Show));
        Add(publish);
        Add(retry);
        Add(SetStoreAction(new Command("cancel", "Stop a run. Nothing of it goes out.") { id }, Cancel));
    }

    private static async Task<ExitCode> List(CommandContext context) => PrintTable(
        context.Output,
        "RUN KIND DATE STATE STARTED SECONDS REASON",
        (await context.Get<RunRepository>().All()).Select(run => new object?[]
        {
            run.Id, run.KindName(), Sql.Key(run.Date), run.StateName, Time(run.StartedAt), (int?)(run.EndedAt - run.StartedAt)?.TotalSeconds,
            (run.Outcome as RunFailed)?.Reason.Split('\n')[0] ?? "",
        }));

    private static Task<Step> Retry(CommandContext context, Run run) => run switch
    {
        { RetryId: { } retry } => throw new BadInputException($"that run has been retried already, as {retry}"),
        { State: RunState.Failed or RunState.Cancelled } => Restart(context, run),
        _ => throw new BadInputException($"only a failed or cancelled run can be retried, and this one is {run.StateName}"),
    };

    /// <summary>A date is planned from its record as that stands, since a corrected setup is the usual reason to retry.</summary>
    private static async Task<Step> Restart(CommandContext context, Run run)
    {
        var request = run.Command.Request;
        if (request is { Amendment: not null, Night: null })
        {
            throw new BadInputException($"that run is a {run.KindName()}, which cannot be retried since trucks have moved on; use cw replan");
        }

        if (request.Night is null)
        {
            var retryRequest = request with { RunId = Guid.CreateVersion7(), Deadline = request.Deadline + (DateTimeOffset.UtcNow - run.StartedAt) };
            return (await context.Get<RunCoordinator>().Start(run.Command with { Request = retryRequest }, new DocumentBatch(), run.Id))!;
        }

        var night = (await context.Get<NightRepository>().All()).Find(night => night.RunId == run.Id && night.IsLatest);
        return (night is null ? null : await context.Get<DayPlanner>().CatchUp(night.Date, Prompt.Person, request.Seed))
            ?? throw new BadInputException($"a later feed or run has replaced this one for {run.Date:O}; see cw nights");
    }

    private async Task<ExitCode> Show(CommandContext context)
    {
        var run = await context.Get<RunRepository>().FindBySuffix(context.Args.GetRequiredValue(id));
        var date = Sql.Key(run.Date) ?? "date not read";
        context.Output.WriteLine($"Run {run.Id} ({run.KindName()}, {date}, seed {run.Command.Request.Seed}): {run.StateName}");
        var steps = (await context.Get<StepRepository>().Of(run.Id)).Where(step => step.Queue != Queues.None)
            .ToLookup(step => step.Message is AnswerScheme);
        PrintTable(context.Output, "SERVICE MESSAGE SENT STATE ATTEMPTS", steps[false].Select(step => new object?[]
        {
            step.Queue, step.Message.GetType().Name, Time(step.CreatedAt), $"{step.State}".ToLowerInvariant(), step.Attempts,
        }));
        if (steps[true].Count() is > 0 and var questions)
        {
            context.Output.WriteLine($"Solvers have answered {steps[true].Count(step => step.State == StepState.Done)} of {questions} questions.");
        }

        if (run.RetryId is { } retry)
        {
            context.Output.WriteLine($"It was retried as {retry}.");
        }

        if (run.Outcome is RunFailed failure)
        {
            context.Output.WriteLine($"Reason: {failure.Reason}");
        }

        if (run.Outcome is RunCompleted completed)
        {
            await RunResults.Present(completed, context.Args.GetValue(output), context.Services, context.Output);
        }
        else if (context.Args.GetValue(output) is not null)
        {
            throw new BadInputException($"the run has no files, since it is {run.StateName}");
        }

        return ExitCode.Done;
    }

    private async Task<ExitCode> Cancel(CommandContext context)
    {
        var run = await context.Get<RunRepository>().FindBySuffix(context.Args.GetRequiredValue(id));
        context.Output.WriteLine(await context.Get<RunCoordinator>().Cancel(run.Id)
            ? $"Cancelled run {run.Id}."
            : throw new BadInputException($"the run {run.Id} has ended already: it is {(await context.Get<RunRepository>().Get(run.Id)).StateName}"));
        return ExitCode.Done;
    }

    private async Task<ExitCode> StartFrom(ParseResult args, Func<CommandContext, Run, Task<Step>> start, CancellationToken cancellation)
    {
        OutputFolder.CheckPath(args.GetValue(output) ?? ".");
        var progress = args.InvocationConfiguration.Error;
        await using var pipeline = await Pipeline.Start(Store.ReadExisting(args), isVerbose: false, progress, cancellation);
        var context = new CommandContext(args, pipeline.Services);
        var step = await start(context, await pipeline.Get<RunRepository>().FindBySuffix(args.GetRequiredValue(id)));
        progress.WriteLine($"Started run {step.RunId}.");
        await pipeline.Client.Send(step);
        return await RunResults.Present(await pipeline.WaitForResult(step.RunId), args.GetValue(output), context.Services, context.Output);
    }
}
