using CwPipeline.Domain;

namespace CwPipeline.Platform.Storage;

/// <summary>Documents to be stored in one transaction. Their ids are content hashes, so they are known before the commit.</summary>
internal sealed class DocumentBatch
{
    private readonly Dictionary<string, (Document Document, object Value)> documents = [];

    /// <summary>Each document with the object that it was serialized from, so that the object can be cached.</summary>
    public IEnumerable<(Document Document, object Value)> Documents => documents.Values;

    public string Add(object value)
    {
        var document = Document.Of(value);
        documents[document.Id] = (document, value);
        return document.Id;
    }

    public string AddFiles(IEnumerable<NamedFile> files) =>
        Add(new FileSet([.. files.Select(file => new FileSet.Entry(file.Name, Add(file.Content)))]));
}
