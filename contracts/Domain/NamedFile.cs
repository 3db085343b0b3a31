namespace CwPipeline.Domain;

/// <summary>A file apart from any disk, so that services need not share one.</summary>
internal sealed record NamedFile(string Name, byte[] Content);
