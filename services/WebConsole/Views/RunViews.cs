using CwPipeline.Messages;
using CwPipeline.Nights;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.WebConsole.Views;

/// <summary>Nights and runs as the API shows them.</summary>
internal sealed class RunViews(NightRepository nights, StepRepository steps, AuditLog audit, RunProgressCache progressCache, DocumentStore store)
{
    public async Task<NightView> Of(NightRevision night)
    {
        var feed = await store.Get<Feed>(night.FeedId);
        return new NightView(
            night.Date, night.Revision, feed.Amendment?.Kind.ToString().ToLowerInvariant() ?? (feed.BanChange is null ? "feed" : "ban"),
            feed.Amendment?.By ?? feed.BanChange?.By ?? feed.By, feed.FileName, feed.Tonnes, feed.ReceivedAt, night.StateName, night.RunId);
    }

    public async Task<RunDetail> Detail(Run run)
    {
        var (request, runSteps) = (run.Command.Request, run.State == RunState.Running ? await steps.Of(run.Id) : null);
        var revisions = request is { Night: null, Amendment: null or { DraftId: null } }
            ? []
            : (await nights.All()).FindAll(night => night.Date == run.Date);
        return new RunDetail(
            RunView.Of(run),
            runSteps is null ? null : new RunProgress(
                runSteps.LastOrDefault(step => step is { Message: IStageMessage, State: not StepState.Done })?.Queue ?? Queues.Reporting,
                runSteps.Count(step => step is { Message: AnswerScheme, State: StepState.Done }),
                progressCache.Of(run.Id)),
            await Task.WhenAll(revisions.Select(Of)),
            run.Outcome is RunCompleted completed ? [.. (await store.Get<FileSet>(completed.OutputFilesId)).Files.Select(file => file.Name)] : [],
            (await audit.Of(run.Id))?.Number);
    }
}

/// <summary>One revision of a service date.</summary>
/// <param name="Cause">feed, ban, replan or approval.</param>
/// <param name="Tonnes">The feed's total demand. Like the file's name, it is null for a carrier's token.</param>
/// <param name="State">scheduled, superseded, withdrawn, running, completed, failed or cancelled.</param>
internal sealed record NightView(
    DateOnly Date, int Revision, string Cause, string? By, string? FileName, double? Tonnes, DateTimeOffset ReceivedAt, string State, Guid? RunId);

/// <param name="Kind">night, replan, preview, approval or tariff; or run, plan, sweep or design for a study from the command line.</param>
/// <param name="EarlierRun">The run whose orders this one changes.</param>
internal sealed record RunView(
    Guid Id, string Kind, bool IsStudy, DateOnly? Date, RunState State, DateTimeOffset StartedAt, DateTimeOffset? EndedAt, string? Failure,
    Guid? EarlierRun)
{
    public static RunView Of(Run run) => new(
        run.Id, run.KindName(), run.Command.Request is { Night: null, Tariff: null or { Proposal: null }, Amendment: null or { DraftId: null } },
        run.Date, run.State, run.StartedAt,
        run.EndedAt, (run.Outcome as RunFailed)?.Reason, run.Command.Request.Amendment?.EarlierRun);
}

/// <param name="Progress">Null once the run has ended.</param>
/// <param name="Revisions">Every revision of the run's date. Empty for a command-line run.</param>
/// <param name="Decision">The run's number in the audit trail, if it has one.</param>
internal sealed record RunDetail(RunView Run, RunProgress? Progress, IReadOnlyList<NightView> Revisions, IReadOnlyList<string> Files, long? Decision);

/// <param name="Service">The service that is working on the run now.</param>
/// <param name="Answers">How many carrier queries the solvers have answered.</param>
/// <param name="News">The latest progress message.</param>
internal sealed record RunProgress(string Service, int Answers, string? News);
