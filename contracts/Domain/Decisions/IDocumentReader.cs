namespace CwPipeline.Domain.Decisions;

/// <summary>Looks up the scenario, plans, schemes and certificates that a <see cref="Decision"/> names by id.</summary>
internal interface IDocumentReader
{
    Task<T> Get<T>(string id)
        where T : class;
}
