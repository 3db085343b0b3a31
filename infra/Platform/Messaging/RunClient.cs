using System.Collections.Concurrent;
using CwPipeline.Messages;
using CwPipeline.Platform.Files;
using CwPipeline.Platform.Storage;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;

namespace CwPipeline.Platform.Messaging;

/// <summary>Submits a run and waits for its end. Files travel through the store, so the services need not see the user's disk.</summary>
internal sealed class RunClient(RunLedger ledger, Outbox outbox, DocumentStore store, Shutdown shutdown, TextWriter progress)
{
    private readonly ConcurrentDictionary<Guid, TaskCompletionSource<RunCompleted>> waiting = new();

    public static void AddTo(IBusRegistrationConfigurator bus, TextWriter progress)
    {
        bus.AddSingleton(services => ActivatorUtilities.CreateInstance<RunClient>(services, progress));
        bus.AddConsumer<Watcher>().Endpoint(endpoint =>
        {
            // One at a time, so that news is printed in order.
            (endpoint.Name, endpoint.Temporary) = ($"run-client-{Guid.NewGuid():N}", true);
            endpoint.PrefetchCount = endpoint.ConcurrentMessageLimit = 1;
        });
    }

    /// <summary>A run that fails throws the exception that ended it.</summary>
    public async Task<(RunCompleted Completed, IReadOnlyList<NamedFile> Files)> Run(
        RunRequest request, IReadOnlyList<NamedFile> scenarioFiles, IReadOnlyList<NamedFile> schemeFiles)
    {
        var end = waiting[request.RunId] = new(TaskCreationOptions.RunContinuationsAsynchronously);
        try
        {
            var inputs = new DocumentBatch();
            await ledger.Start(new IngestScenario(request, inputs.AddFiles(scenarioFiles), inputs.AddFiles(schemeFiles)), inputs);
            await outbox.Flush(request.RunId);
            var completed = await end.Task.WaitAsync(shutdown.Token);
            return (completed, await store.GetFiles(completed.OutputFilesId));
        }
        catch (OperationCanceledException)
        {
            await ledger.Cancel(request.RunId);
            throw;
        }
        finally
        {
            waiting.TryRemove(request.RunId, out _);
        }
    }

    private Task On(Guid run, Action<TaskCompletionSource<RunCompleted>, TextWriter> act)
    {
        if (waiting.TryGetValue(run, out var end))
        {
            act(end, progress);
        }

        return Task.CompletedTask;
    }

    private sealed class Watcher(RunClient client) : IConsumer<RunProgressed>, IConsumer<RunCompleted>, IConsumer<RunFailed>
    {
        public Task Consume(ConsumeContext<RunProgressed> context) =>
            client.On(context.Message.RunId, (_, progress) => progress.WriteLine(context.Message.News));

        public Task Consume(ConsumeContext<RunCompleted> context) =>
            client.On(context.Message.RunId, (end, _) => end.TrySetResult(context.Message));

        public Task Consume(ConsumeContext<RunFailed> context) => client.On(context.Message.RunId, (end, _) => end.TrySetException(
            context.Message.Kind switch
            {
                FailureKind.BadInput => new BadInputException(context.Message.Reason),
                FailureKind.CheckFailed => new CheckFailedException(context.Message.Reason),
                _ => (Exception)new UnavailableException(context.Message.Reason),
            }));
    }
}
