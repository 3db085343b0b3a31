using CwPipeline.Host;
using CwPipeline.Ingestion;
using CwPipeline.Messages;
using CwPipeline.NetworkBuilder.Roads;
using CwPipeline.Nights;
using CwPipeline.Platform;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;
using MassTransit;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace CwPipeline.Tests.Support;

/// <summary>One process's platform on a clock that the test moves. Its bus has no stages, so steps wait for the test to do them.</summary>
internal sealed class TestProcess : IAsyncDisposable
{
    private readonly ServiceProvider services;

    public TestProcess(PlatformOptions options, FakeTimeProvider clock, RoutingOptions routing = null)
    {
        var all = new CwOptions(options, NightOptions.From(new ConfigurationBuilder().Build(), options.Data), routing ?? new(), new());
        services = all.AddTo(new ServiceCollection().AddLogging().AddSingleton<TimeProvider>(clock))
            .AddMessaging(options, bus => bus.AddRunClient()).AddIntake().AddInboxes().AddSchedule(all.Nights).BuildServiceProvider();
    }

    public T Get<T>() => ActivatorUtilities.GetServiceOrCreateInstance<T>(services);

    public Task StartBus() => Get<IBusControl>().StartAsync();

    public Task<Step> Start(Job job = Job.Plan) => Get<RunCoordinator>().Start(
        new IngestScenario(new RunRequest(Guid.CreateVersion7(), job, null, 1, null), "files", "fees"), new DocumentBatch());

    public Task<Step> Commit(Step step, object outcome, params object[] results)
    {
        var batch = new DocumentBatch();
        Array.ForEach(results, result => batch.Add(result));
        return Get<RunCoordinator>().Commit(step, batch, outcome);
    }

    public async ValueTask DisposeAsync()
    {
        await Get<IBusControl>().StopAsync();
        await services.DisposeAsync();
    }
}
