namespace CwPipeline.Platform.Storage;

/// <summary>A stored list of files: each one's name, and the id of the document that holds its content.</summary>
internal sealed record FileSet(IReadOnlyList<FileSet.Entry> Files)
{
    public sealed record Entry(string Name, string ContentId);
}
