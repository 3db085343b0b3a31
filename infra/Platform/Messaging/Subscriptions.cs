using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace CwPipeline.Platform.Messaging;

/// <summary>What a process takes from the bus, whichever bus that is: its stages, and the events that it listens for.</summary>
internal sealed class Subscriptions(IServiceCollection services)
{
    public IServiceCollection Services => services;

    public List<StageSubscription> Stages { get; } = [];

    public bool WantsRunEvents { get; private set; }

    public bool WantsAnswers { get; private set; }

    /// <summary>Registers a stage as a consumer on a service's queue.</summary>
    public void AddStage<TMessage, TStage>(string queue)
        where TMessage : class
        where TStage : class, IStage<TMessage>
    {
        services.AddSingleton<TStage>();
        services.AddSingleton(all => new StageBinding<TMessage, TStage>(queue, all.GetRequiredService<TStage>()));
        Stages.Add(new StageSubscription(
            typeof(TMessage),
            queue,
            (all, id) => all.GetRequiredService<StepWorker>().TryStart(id, all.GetRequiredService<StageBinding<TMessage, TStage>>().Stage),
            bus => bus.AddStageConsumer<StageConsumer<TMessage, TStage>>(queue)));
    }

    /// <summary>Subscribes to run events, for a process that shows the progress of runs.</summary>
    public void AddRunEvents() => WantsRunEvents = true;

    /// <summary>For a process that submits runs and waits for their end.</summary>
    public void AddRunClient()
    {
        services.TryAddSingleton<RunClient>();
        AddRunEvents();
    }

    /// <summary>For a process that sends queries to the solvers. Only such a process subscribes to their answers.</summary>
    public void AddSolverClient()
    {
        services.TryAddSingleton<SolverClient>();
        WantsAnswers = true;
    }
}

/// <param name="Start">Starts the step with this id, if it is still to do.</param>
/// <param name="AddConsumer">Registers the stage with MassTransit.</param>
internal sealed record StageSubscription(
    Type Message, string Queue, Func<IServiceProvider, Guid, Task> Start, Action<IBusRegistrationConfigurator> AddConsumer);
