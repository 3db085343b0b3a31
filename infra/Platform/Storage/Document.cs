using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using CwPipeline.Domain;
using CwPipeline.Domain.Decisions;

namespace CwPipeline.Platform.Storage;

/// <summary>Something stored once, under the SHA-256 hash of its kind, a line feed and its body.</summary>
internal sealed record Document(string Id, string Kind, byte[] Body)
{
    public const string FileKind = "File";

    public bool IsIntact => Id == Hash(Kind, Body);

    /// <summary>Bytes are kept as they are, and anything else as JSON.</summary>
    public static Document Of(object value)
    {
        var (kind, body) = value is byte[] file
            ? (FileKind, file)
            : (value.GetType().Name, JsonSerializer.SerializeToUtf8Bytes(value, StoredJson.For(value.GetType())));
        return new Document(Hash(kind, body), kind, body);
    }

    public T Read<T>()
        where T : class => IsIntact
        ? Body as T ?? (T)JsonSerializer.Deserialize(Body, StoredJson.For(typeof(T)))!
        : throw new CheckFailedException($"the stored {Kind} {Id} has been changed; run cw audit verify");

    private static string Hash(string kind, byte[] body)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(Encoding.UTF8.GetBytes(kind + "\n"));
        hash.AppendData(body);
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}

/// <summary>Files by name and the id of their content.</summary>
internal sealed record FileSet(IReadOnlyList<FileSet.Entry> Files)
{
    public sealed record Entry(string Name, string ContentId);
}

/// <summary>The store, or a decision exported from it.</summary>
internal interface IDocumentSource : IDocumentReader
{
    /// <summary>The document as it is stored, whether or not it still matches its hash. Null if it is missing.</summary>
    Task<Document?> Find(string id);
}
