using CwPipeline.Domain.Decisions;

namespace CwPipeline.Messages;

/// <summary>
/// What fee design needs from the program that runs it: a solver, a place for documents and a way to report progress.
/// The library provides them in memory, and the services through the bus and the store.
/// </summary>
internal interface IPlanningContext : IDocumentReader
{
    /// <summary>The answer depends only on the query, so it may come from any solver, or from an earlier attempt at the run.</summary>
    Task<SchemeAnswered> Ask(string networkId, CarrierQuery query);

    /// <summary>Adds a document to the run's result, and returns its id. It need not be readable until the run has been committed.</summary>
    string AddResult(object document);

    /// <summary>Stores a document at once, so that solvers can read it, and returns its id.</summary>
    Task<string> Put(object document);

    Task ReportProgress(string message);
}
