namespace CwPipeline.Domain;

/// <summary>A file's name and content in memory, so that services need not share a disk.</summary>
internal sealed record NamedFile(string Name, byte[] Content);
