using CwPipeline.Messages;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Platform.Messaging;

/// <summary>The <see cref="IPlanningContext"/> of a running stage: solver queries and progress go over the bus, and documents to the store.</summary>
internal sealed class BusPlanningContext(RunRequest request, StageContext stage, DocumentStore store, SolverClient solvers) : IPlanningContext
{
    public Task<SchemeAnswered> Ask(string networkId, CarrierQuery query) => solvers.Ask(request, networkId, query, stage.Cancellation);

    public Task<T> Get<T>(string id)
        where T : class => store.Get<T>(id);

    public string AddResult(object document) => stage.Results.Add(document);

    public Task<string> Put(object document) => store.Put(document);

    public Task ReportProgress(string message) => stage.ReportProgress(message);
}
