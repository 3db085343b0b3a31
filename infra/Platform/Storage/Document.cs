using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using CwPipeline.Domain;

namespace CwPipeline.Platform.Storage;

/// <summary>An immutable, content-addressed value. Its id is the SHA-256 hash of its kind, a line feed and its body.</summary>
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
