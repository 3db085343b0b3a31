using CwPipeline.Domain;
using CwPipeline.Messages;
using CwPipeline.Platform;
using CwPipeline.Platform.Hosting;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;
using CwPipeline.Tests.Support;
using Microsoft.Extensions.Time.Testing;

namespace CwPipeline.Tests.Platform;

public sealed class WorkerTests : IAsyncLifetime, IDisposable
{
    private readonly Workspace workspace = new();
    private readonly FakeTimeProvider clock = new();
    private readonly PlatformOptions options;
    private readonly TestProcess process;

    public WorkerTests()
    {
        options = new PlatformOptions { Data = workspace.Data, Lease = TimeSpan.FromSeconds(1), MostAttempts = 2 };
        process = new TestProcess(options, clock);
    }

    public Task InitializeAsync() => process.StartBus();

    public Task DisposeAsync() => process.DisposeAsync().AsTask();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task A_bug_in_a_stage_fails_its_run_as_a_bug()
    {
        var step = await process.Start();

        await Do(step, _ => throw new InvalidOperationException("a bug"));

        var error = await Assert.ThrowsAsync<InternalErrorException>(() => process.Get<RunClient>().WaitForResult(step.RunId));
        Assert.StartsWith("ingestion met a bug in cw; please report it: InvalidOperationException: a bug\nat CwPipeline.Tests", error.Message);
    }

    [Fact]
    public async Task A_missing_disk_is_no_bug()
    {
        var step = await process.Start();

        await Do(step, _ => throw new IOException("no such device"));

        await Assert.ThrowsAsync<UnavailableException>(() => process.Get<RunClient>().WaitForResult(step.RunId));
    }

    [Fact]
    public async Task A_step_that_kills_its_processes_fails_its_run()
    {
        var step = await process.Start();
        for (var death = 0; death < options.MostAttempts; death++)
        {
            await process.Get<StepRepository>().Acquire(step.Id);
            clock.Advance(options.Lease);
        }

        await Do(step, _ => throw new InvalidOperationException("it must not be tried again"));

        Assert.Contains("ingestion died 2 times", await Reason(step));
    }

    [Fact]
    public async Task A_step_that_nobody_takes_fails_its_run_but_not_for_time_when_all_was_down()
    {
        var step = await process.Start();
        clock.Advance(TimeSpan.FromDays(3));
        var sends = 0;
        for (; await Reason(step) is null; sends++, clock.Advance(TimeSpan.FromMinutes(5)))
        {
            await process.Get<Outbox>().SendDue();
        }

        Assert.InRange(sends, 12 * 12, 14 * 12);
        Assert.Contains("no ingestion took the run within 12:00:00", await Reason(step));
    }

    [Fact]
    public async Task An_outage_of_the_store_is_waited_out()
    {
        var (step, tries) = (await process.Start(), 0);

        await Do(step, _ => ++tries < 2
            ? throw new StoreOutageException("it is down", new IOException())
            : Task.FromResult<object>(new RunCompleted(step.RunId, "files", [], "", null)));

        Assert.Equal(RunState.Completed, (await process.Get<RunRepository>().Get(step.RunId)).State);
    }

    [Fact]
    public async Task Cancelling_a_run_stops_its_work()
    {
        var step = await process.Start();

        await Do(step, context => Forever(context, () => process.Get<RunCoordinator>().Cancel(step.RunId)));

        Assert.Equal(RunState.Cancelled, (await process.Get<RunRepository>().Get(step.RunId)).State);
    }

    [Fact]
    public async Task A_clean_stop_hands_the_step_back()
    {
        var step = await process.Start();

        await Do(step, context => Forever(context, () => Task.Run(process.Get<ProcessLifetime>().Stop)));

        var due = Assert.Single(await process.Get<StepRepository>().Due());
        Assert.Equal((StepState.Waiting, 0), (due.State, due.Attempts));
    }

    private static async Task<object> Forever(StageContext context, Func<Task> meanwhile)
    {
        await meanwhile();
        await Task.Delay(Timeout.Infinite, context.Cancellation);
        return null;
    }

    private async Task Do(Step step, Func<StageContext, Task<object>> work) =>
        await (await process.Get<StepWorker>().TryStart(step.Id, new Stage(work))).Finished;

    private async Task<string> Reason(Step step) => ((await process.Get<RunRepository>().Get(step.RunId)).Outcome as RunFailed)?.Reason;

    private sealed class Stage(Func<StageContext, Task<object>> work) : IStage<IngestScenario>
    {
        public Task<object> Run(IngestScenario message, StageContext context) => work(context);
    }
}
