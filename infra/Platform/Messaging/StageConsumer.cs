using CwPipeline.Messages;
using CwPipeline.Platform.Storage;
using MassTransit;
using Microsoft.Extensions.Logging;

namespace CwPipeline.Platform.Messaging;

/// <summary>Runs a stage once for each run, however often its message is delivered.</summary>
internal sealed partial class StageConsumer<TMessage>(
    IStage<TMessage> stage, RunLedger ledger, Outbox outbox, Shutdown shutdown, ILogger<IStage<TMessage>> log) : IConsumer<TMessage>
    where TMessage : class, IStageMessage
{
    public async Task Consume(ConsumeContext<TMessage> context)
    {
        var (run, name) = (context.Message.Request.RunId, typeof(TMessage).Name);
        try
        {
            if (await ledger.IsDue(run, name))
            {
                var (results, outcome) = await Attempt(context);
                await ledger.Commit(run, name, results, outcome);
            }

            await outbox.Flush(run);
        }
        catch (UnavailableException error)
        {
            // With the store down there is no outbox to go through.
            await context.Publish(new RunFailed(run, FailureKind.Unavailable, error.Message));
        }
    }

    private async Task<(DocumentBatch Results, object Outcome)> Attempt(ConsumeContext<TMessage> context)
    {
        var run = context.Message.Request.RunId;
        try
        {
            var stageContext = new StageContext(run, context, shutdown.Token);
            return (stageContext.Results, await stage.Run(context.Message, stageContext));
        }
        catch (Exception error) when (!shutdown.Token.IsCancellationRequested)
        {
            LogFailure(log, error, run);
            return (new DocumentBatch(), error switch
            {
                BadInputException => new RunFailed(run, FailureKind.BadInput, error.Message),
                CheckFailedException => new RunFailed(run, FailureKind.CheckFailed, error.Message),
                UnavailableException => new RunFailed(run, FailureKind.Unavailable, error.Message),
                _ => new RunFailed(run, FailureKind.Unavailable, $"{stage.GetType().Name} failed: {error.Message}"),
            });
        }
    }

    [LoggerMessage(LogLevel.Error, "Run {Run} failed")]
    private static partial void LogFailure(ILogger logger, Exception error, Guid run);
}
