using CwPipeline.Platform.Files;

namespace CwPipeline.Platform.Storage;

/// <summary>Documents that will be stored together. Their ids are known before they are.</summary>
internal sealed class DocumentBatch
{
    private readonly List<Document> documents = [];

    public IReadOnlyList<Document> Documents => documents;

    public string Add<T>(T value)
        where T : notnull => Keep(Document.Of(value));

    public string AddFiles(IEnumerable<NamedFile> files) =>
        Add(new FileSet([.. files.Select(file => new FileSet.Entry(file.Name, Keep(Document.OfFile(file.Content))))]));

    private string Keep(Document document)
    {
        documents.Add(document);
        return document.Id;
    }
}
