using CwPipeline.Domain;

namespace CwPipeline.Platform.Storage;

/// <summary>Documents to be stored in one transaction. Their ids are content hashes, so they are known before the commit.</summary>
internal sealed class DocumentBatch
{
    private readonly Dictionary<string, Entry> documents = [];

    public IEnumerable<Entry> Documents => documents.Values;

    public string Add(object value)
    {
        var document = Document.Of(value);
        if (!documents.ContainsKey(document.Id))
        {
            documents[document.Id] = new Entry(document.Id, document.Kind, DocumentCompression.Pack(document.Body), document.Body.Length, value);
        }

        return document.Id;
    }

    public string AddFiles(IEnumerable<NamedFile> files) =>
        Add(new FileSet([.. files.Select(file => new FileSet.Entry(file.Name, Add(file.Content)))]));

    /// <param name="Body">As it is to be stored. It is compressed beforehand, so that this does not happen under the store's lock.</param>
    /// <param name="Size">The bytes of the plain body.</param>
    /// <param name="Value">The object that it was serialized from, for the cache.</param>
    public sealed record Entry(string Id, string Kind, byte[] Body, int Size, object Value);
}
