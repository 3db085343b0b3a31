using CwPipeline.Ingestion.Nightly;
using CwPipeline.Messages;
using CwPipeline.Platform;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace CwPipeline.Tests.Support;

/// <summary>One process's platform on a clock that the test moves. Its bus has no stages, so steps wait for the test to do them.</summary>
internal sealed class Bench : IAsyncDisposable
{
    private readonly ServiceProvider services;

    public Bench(PlatformOptions options, FakeTimeProvider clock)
    {
        var collection = new ServiceCollection().AddLogging().AddSingleton<TimeProvider>(clock).AddPlatform(options, bus => bus.AddRunClient());
        NightlyIntake.AddTo(collection, options);
        services = collection.BuildServiceProvider();
    }

    public T Get<T>() => ActivatorUtilities.GetServiceOrCreateInstance<T>(services);

    public Task StartBus() => Get<IBusControl>().StartAsync();

    public Task<Step> Start(Job job = Job.Plan) =>
        Get<RunLedger>().Start(new IngestScenario(new RunRequest(Guid.CreateVersion7(), job, null, 1, null), "files", "fees"), new DocumentBatch());

    public Task<Step> Commit(Step step, object outcome, params object[] results)
    {
        var batch = new DocumentBatch();
        Array.ForEach(results, result => batch.Add(result));
        return Get<RunLedger>().Commit(step, batch, outcome);
    }

    public async ValueTask DisposeAsync()
    {
        await Get<IBusControl>().StopAsync();
        await services.DisposeAsync();
    }
}
