using CwPipeline.Domain;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;
using CwPipeline.Reporting.Audit;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Platform;

public abstract partial class StoreSuite
{
    [SkippableFact]
    public async Task A_step_is_taken_by_one_process_and_done_once()
    {
        var step = await One.Start();

        var takers = await Task.WhenAll(Enumerable.Range(0, 6).Select(index => Process(index % 2).Get<StepRepository>()).ToList()
            .Select(steps => Task.Run(() => steps.Acquire(step.Id))));
        var next = await One.Commit(step, Ingested(step, "first"), Scheme.Market);

        Assert.Single(takers, taken => taken is not null);
        Assert.Null(await Other.Commit(step, Ingested(step, "second"), TinyDay.Plan));
        Assert.Null(await Other.Get<StepRepository>().Acquire(step.Id));
        Assert.Equal(next, Assert.Single(await Other.Get<StepRepository>().Open()));
        Assert.Equal((1, 0), (await Count(nameof(Scheme)), await Count(nameof(Plan))));
        Assert.Equal(2, (await Other.Get<StepRepository>().RawMessages(step.RunId)).Count);
    }

    [SkippableFact]
    public async Task A_result_is_not_kept_without_its_message()
    {
        var step = await One.Start();

        await Assert.ThrowsAsync<InvalidOperationException>(() => One.Commit(step, new Uri("urn:unstorable"), TinyDay.Plan));

        Assert.Equal(0, await Count(nameof(Plan)));
        Assert.Equal(step, Assert.Single(await Other.Get<StepRepository>().Open()));
    }

    [SkippableFact]
    public async Task A_step_comes_due_when_its_lease_is_not_renewed()
    {
        var (step, steps) = (await One.Start(), One.Get<StepRepository>());
        await steps.Acquire(step.Id);
        clock.Advance(Lease / 2);
        Assert.True(await steps.Renew(step.Id));
        clock.Advance(Lease * 0.9);
        Assert.Empty(await steps.Due());
        Assert.Null(await steps.Acquire(step.Id));

        clock.Advance(Lease * 0.1);
        await steps.MarkResent(Assert.Single(await steps.Due()));

        Assert.Empty(await steps.Due());
        Assert.Equal(2, (await steps.Acquire(step.Id)).Attempts);
    }

    [SkippableFact]
    public async Task A_step_that_is_handed_back_is_due_at_once_and_loses_no_attempt()
    {
        var (step, steps) = (await One.Start(), One.Get<StepRepository>());
        await steps.Acquire(step.Id);

        await steps.Release(step.Id);

        Assert.Equal(0, Assert.Single(await steps.Due()).Attempts);
    }

    [SkippableFact]
    public async Task A_restart_reclaims_only_the_leases_of_this_machines_dead()
    {
        var (dead, alive, elsewhere) = (await One.Start(), await One.Start(), await One.Start());
        await Hold(dead, $"{Environment.MachineName}/{Environment.ProcessId}/earlier");
        await Hold(alive, LeaseHolder.Current);
        await Hold(elsewhere, $"another-machine/{Environment.ProcessId}/earlier");

        await Other.Get<StepRepository>().ExpireOrphanedLeases();

        Assert.Equal(dead.Id, Assert.Single(await Other.Get<StepRepository>().Due()).Id);
        Assert.False(await Other.Get<StepRepository>().Renew(elsewhere.Id));

        Task Hold(Step step, string holder) => One.Get<Database>().Write(sql =>
            sql.Execute("UPDATE steps SET state = 'working', holder = @holder WHERE id = @id", new { holder, id = Sql.Key(step.Id) }));
    }

    [SkippableFact]
    public async Task A_queue_is_stalled_only_if_nobody_works_on_it()
    {
        var (mine, others, steps) = (await One.Start(), await One.Start(), One.Get<StepRepository>());
        clock.Advance(TimeSpan.FromMinutes(2));
        Assert.Equal("ingestion", await steps.FindStalledQueue(mine.RunId, TimeSpan.FromMinutes(1)));

        await steps.Acquire(others.Id);

        Assert.Null(await steps.FindStalledQueue(mine.RunId, TimeSpan.FromMinutes(1)));
    }

    [SkippableFact]
    public async Task A_question_that_was_answered_is_not_asked_again()
    {
        var run = (await One.Start()).RunId;
        var question = new AnswerScheme("network", "scheme", Goal.MostProfit, Precision.Relaxed, 1, clock.GetUtcNow());
        var asked = await One.Get<RunCoordinator>().Ask(run, question, new DocumentBatch());
        Assert.Null(await Other.Get<RunCoordinator>().AnswerTo(asked.Id));

        await One.Commit(asked, new SchemeAnswered(new Footprint(1, 2, 0, [], new Dictionary<string, double>()), "plan", null));

        Assert.Null(await Other.Get<RunCoordinator>().Ask(run, question with { Deadline = null }, new DocumentBatch()));
        Assert.Equal("plan", Assert.IsType<SchemeAnswered>(await Other.Get<RunCoordinator>().AnswerTo(asked.Id)).PlanId);
    }

    [SkippableFact]
    public async Task A_cancelled_run_takes_no_more_results_and_is_retried_once()
    {
        var (step, coordinator) = (await One.Start(), Other.Get<RunCoordinator>());

        Assert.True(await coordinator.Cancel(step.RunId));

        Assert.False(await One.Get<StepRepository>().Renew(step.Id));
        Assert.Null(await One.Commit(step, Ingested(step, "late"), TinyDay.Plan));
        Assert.Equal(0, await Count(nameof(Plan)));
        var retry = await Retry();
        await Assert.ThrowsAsync<BadInputException>(Retry);
        Assert.Equal(retry.RunId, (await One.Get<RunRepository>().FindBySuffix($"{step.RunId}"[^8..])).RetryId);
        Assert.Equal(retry.RunId, Assert.Single(await One.Get<RunRepository>().Running()).Id);

        Task<Step> Retry() => coordinator.Start(Command(null), new DocumentBatch(), step.RunId);
    }

    [SkippableFact]
    public async Task Runs_that_complete_together_make_one_chain_that_cannot_be_edited()
    {
        var steps = await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => One.Start()));
        TestProcess[] both = [One, Other];

        await Task.WhenAll(steps.SelectMany(step => both.Select(process => Task.Run(() => process.Commit(step, Completed(step))))));

        var chain = await One.Get<AuditLog>().All();
        Assert.Equal(8, chain.Count);
        Assert.Empty(ChainCheck.Faults(chain, null));
        Assert.Contains(await Other.Get<AuditLog>().Of(steps[0].RunId), chain);
        foreach (var edit in (string[])["DELETE FROM audit", "UPDATE audit SET hash = 'x'"])
        {
            var refusal = await Assert.ThrowsAsync<UnavailableException>(() => One.Get<Database>().Write(sql => sql.Execute(edit)));
            Assert.Contains("append-only", refusal.Message);
        }
    }

    private static ScenarioIngested Ingested(Step step, string id) => new(((IStageMessage)step.Message).Request, id, id);
}
