using CwPipeline.Domain;

namespace CwPipeline.Platform.Storage;

/// <summary>Documents that will be stored together. Their ids are known before they are.</summary>
internal sealed class DocumentBatch
{
    private readonly Dictionary<string, (Document Document, object Value)> documents = [];

    /// <summary>Each with what its bytes stand for, so that this process need not parse them again.</summary>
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
