using CwPipeline.Domain.Decisions;

namespace CwPipeline.Platform.Storage;

/// <summary>Somewhere to read documents from: the store, or an exported decision file.</summary>
internal interface IDocumentSource : IDocumentReader
{
    /// <summary>The document as it is stored, whether or not it still matches its hash. Null if it is missing.</summary>
    Task<Document?> Find(string id);
}
