using System.CommandLine;
using CwPipeline.Domain;
using CwPipeline.Messages;
using CwPipeline.Nights;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;
using CwPipeline.Reporting;

namespace CwPipeline.Host.Commands;

internal sealed class RunsCommand : StoreCommand
{
    private readonly Argument<string> id = new("RUN") { Description = "A run's id, or its last four or more characters." };
    private readonly Option<string> output = new("--out") { Description = "Write the run's files to this folder.", HelpName = "DIR" };

    public RunsCommand()
        : base("runs", "List, show, retry and cancel runs.")
    {
        var retry = new Command("retry", "Start a failed or cancelled run afresh, and wait for it.") { id, output };
        retry.SetAction(async (line, cancellation) => (int)await Retry(line, cancellation));
        OnStore(this, List);
        Add(OnStore(new Command("list", "List the runs, oldest first."), List));
        Add(OnStore(new Command("show", "Show where a run stands, or how it ended.") { id, output }, Show));
        Add(retry);
        Add(OnStore(new Command("cancel", "Stop a run. Nothing of it goes out.") { id }, Cancel));
    }

    private static async Task<ExitCode> List(Call call) => Table(
        call.Output,
        "RUN KIND DATE STATE STARTED SECONDS REASON",
        (await call.Get<RunRepository>().All()).Select(run => new object?[]
        {
            run.Id, run.KindName(), Sql.Key(run.Date), run.StateName, Time(run.StartedAt), (int?)(run.EndedAt - run.StartedAt)?.TotalSeconds,
            (run.Outcome as RunFailed)?.Reason.Split('\n')[0] ?? "",
        }));

    /// <summary>A night takes the latest setup, since mending that is the usual reason to try again.</summary>
    private static async Task<Step> Restart(Call call, Run run)
    {
        var request = run.Command.Request;
        if (request.Amendment is not null)
        {
            throw new BadInputException($"that run is a {run.KindName()}, which cannot be retried since trucks have moved on; use cw replan");
        }

        if (request.Night is null)
        {
            var again = request with { RunId = Guid.CreateVersion7(), Deadline = request.Deadline + (DateTimeOffset.UtcNow - run.StartedAt) };
            return (await call.Get<RunCoordinator>().Start(run.Command with { Request = again }, new DocumentBatch(), run.Id))!;
        }

        var night = (await call.Get<NightRepository>().All()).Find(night => night.RunId == run.Id && night.IsLatest);
        return (night is null ? null : await call.Get<NightStarter>().StartNow(night, request.Seed))
            ?? throw new BadInputException($"a later feed or run has replaced this one for {run.Date:O}; see cw nights");
    }

    private async Task<ExitCode> Show(Call call)
    {
        var run = await call.Get<RunRepository>().FindBySuffix(call.Line.GetRequiredValue(id));
        var date = Sql.Key(run.Date) ?? "date not read";
        call.Output.WriteLine($"Run {run.Id} ({run.KindName()}, {date}, seed {run.Command.Request.Seed}): {run.StateName}");
        var steps = (await call.Get<StepRepository>().Of(run.Id)).Where(step => step.Queue != Queues.None).ToLookup(step => step.Message is AnswerScheme);
        Table(call.Output, "SERVICE MESSAGE SENT STATE ATTEMPTS", steps[false].Select(step => new object?[]
        {
            step.Queue, step.Message.GetType().Name, Time(step.CreatedAt), $"{step.State}".ToLowerInvariant(), step.Attempts,
        }));
        if (steps[true].Count() is > 0 and var questions)
        {
            call.Output.WriteLine($"Solvers have answered {steps[true].Count(step => step.State == StepState.Done)} of {questions} questions.");
        }

        if (run.RetryId is { } retry)
        {
            call.Output.WriteLine($"It was retried as {retry}.");
        }

        if (run.Outcome is RunFailed failure)
        {
            call.Output.WriteLine($"Reason: {failure.Reason}");
        }

        if (run.Outcome is RunCompleted completed)
        {
            await RunResults.Present(completed, call.Line.GetValue(output), call.Services, call.Output);
        }
        else if (call.Line.GetValue(output) is not null)
        {
            throw new BadInputException($"the run has no files, since it is {run.StateName}");
        }

        return ExitCode.Done;
    }

    private async Task<ExitCode> Cancel(Call call)
    {
        var run = await call.Get<RunRepository>().FindBySuffix(call.Line.GetRequiredValue(id));
        call.Output.WriteLine(await call.Get<RunCoordinator>().Cancel(run.Id)
            ? $"Cancelled run {run.Id}."
            : throw new BadInputException($"the run {run.Id} has ended already: it is {(await call.Get<RunRepository>().Get(run.Id)).StateName}"));
        return ExitCode.Done;
    }

    private async Task<ExitCode> Retry(ParseResult line, CancellationToken cancellation)
    {
        OutputFolder.Check(line.GetValue(output) ?? ".");
        var progress = line.InvocationConfiguration.Error;
        await using var pipeline = await Pipeline.Start(Store.Existing(line), isVerbose: false, progress, cancellation);
        var call = new Call(line, pipeline.Services);
        var step = await pipeline.Get<RunRepository>().FindBySuffix(line.GetRequiredValue(id)) switch
        {
            { RetryId: { } retry } => throw new BadInputException($"that run has been retried already, as {retry}"),
            { State: RunState.Failed or RunState.Cancelled } run => await Restart(call, run),
            var run => throw new BadInputException($"only a failed or cancelled run can be retried, and this one is {run.StateName}"),
        };

        progress.WriteLine($"Started run {step.RunId}.");
        await pipeline.Client.Send(step);
        return await RunResults.Present(await pipeline.Client.Finish(step.RunId), line.GetValue(output), call.Services, call.Output);
    }
}
