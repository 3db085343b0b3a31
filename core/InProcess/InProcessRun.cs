using System.Collections.Concurrent;
using CwPipeline.Core.FeeDesign;
using CwPipeline.Core.FeeDesign.Tariffs;
using CwPipeline.Core.Networks;
using CwPipeline.Core.Solver;
using CwPipeline.Core.Verification;
using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;

namespace CwPipeline.Core.InProcess;

/// <summary>One library call. It takes the services' steps in their order, with a dictionary for the store and threads for the solvers.</summary>
internal sealed class InProcessRun : IPlanningContext, IDisposable
{
    private readonly ConcurrentDictionary<string, object> documents = [];
    private readonly ConcurrentDictionary<string, string> schemeIds = [];
    private readonly ConcurrentDictionary<AnswerScheme, Lazy<Task<SchemeAnswered>>> answers = [];
    private readonly CarrierOptimizer optimizer = new();
    private readonly SemaphoreSlim cores = new(Environment.ProcessorCount);
    private readonly CancellationTokenSource stop;
    private readonly RunRequest request;
    private readonly Func<string, Task> report;
    private int lastId;

    private InProcessRun(Job job, PlannerOptions options, CancellationToken cancellation)
    {
        request = new RunRequest(Guid.Empty, job, Date: null, options.Seed, DateTimeOffset.UtcNow + options.TimeLimit);
        report = InvariantCulture.InCallersCulture<string>(message => options.Progress?.Report(new PlannerProgress(message)));
        stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
    }

    /// <summary>Blocks until the work is done. It runs on the thread pool, so a caller's synchronization context cannot deadlock it.</summary>
    public static T Execute<T>(Job job, PlannerOptions? options, Func<InProcessRun, Task<T>> work, CancellationToken cancellation)
    {
        using var run = new InProcessRun(job, options ?? new PlannerOptions(), cancellation);
        try
        {
            return InvariantCulture.Run(() => Task.Run(() => work(run), cancellation).GetAwaiter().GetResult());
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // With the caller's token, and not the linked one that the work saw.
            throw new OperationCanceledException(cancellation);
        }
    }

    public async Task<CheckedDay> Plan(Scenario scenario, Scheme scheme)
    {
        var day = await BuildNetwork(scenario, scheme);
        await ReportProgress("Planning the day...");
        return await Check(await optimizer.Plan(day, this, AddResult, stop.Token));
    }

    public async Task<CheckedDay> DesignFees(Scenario scenario)
    {
        var session = await DesignSession.Start(await BuildNetwork(scenario, Scheme.Market), this);
        return await Check((await session.Design(inForce: Scheme.Market)).Decision);
    }

    public async Task<CheckedTariff> DesignTariff(IReadOnlyList<Scenario> days, Scheme inForce)
    {
        await ReportProgress("Building the networks...");
        var built = days.Select(day => Build(day, inForce)).Select(day => new BuiltDay(day.ScenarioId, day.RoadsId, day.NetworkId));
        var tariff = await new TariffDesigner(new PeriodBuilt(request, [.. built], AddResult(inForce)), this).Run();
        await ReportProgress("Checking the plans and their bounds...");
        return await CheckedTariff.Load(tariff, this);
    }

    /// <summary>A question that is asked again gets the first answer, as it does from the services' store.</summary>
    public Task<SchemeAnswered> Ask(string networkId, CarrierQuery query)
    {
        var schemeId = schemeIds.GetOrAdd(string.Join('\0', query.Scheme.Rates()), _ => AddResult(query.Scheme));
        return answers.GetOrAdd(query.ToMessage(request, networkId, schemeId), question => new(() => Answer(question))).Value;
    }

    public Task<T> Get<T>(string id)
        where T : class => Task.FromResult((T)documents[id]);

    public string AddResult(object document)
    {
        var id = $"{Interlocked.Increment(ref lastId)}";
        documents[id] = document;
        return id;
    }

    public Task<string> Put(object document) => Task.FromResult(AddResult(document));

    public Task ReportProgress(string message)
    {
        stop.Token.ThrowIfCancellationRequested();
        return report(message);
    }

    /// <summary>If the work failed, some of its queries are still being solved. They are stopped, so that no thread outlives the call.</summary>
    public void Dispose()
    {
        stop.Cancel();
        for (var core = 0; core < Environment.ProcessorCount; core++)
        {
            cores.Wait();
        }

        stop.Dispose();
        cores.Dispose();
    }

    private async Task<SchemeAnswered> Answer(AnswerScheme question)
    {
        await cores.WaitAsync(stop.Token);
        try
        {
            return await optimizer.Answer(question, this, AddResult, stop.Token);
        }
        finally
        {
            cores.Release();
        }
    }

    private async Task<NetworkBuilt> BuildNetwork(Scenario scenario, Scheme scheme)
    {
        await ReportProgress("Building the network...");
        return Build(scenario, scheme);
    }

    private NetworkBuilt Build(Scenario scenario, Scheme scheme)
    {
        var roads = OfflineRoads.Of(scenario = scenario.WithTrucksInService().WithBreaksOnTheClock());
        return new NetworkBuilt(
            request, AddResult(scenario), AddResult(scheme), AddResult(roads), AddResult(TimeSpaceNetwork.Build(scenario, roads)));
    }

    private async Task<CheckedDay> Check(Decision decision)
    {
        await ReportProgress("Checking the plans and their bounds...");
        return await CheckedDay.Load(decision, request.Seed, this);
    }
}
