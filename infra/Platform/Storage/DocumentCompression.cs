using System.Buffers.Binary;
using System.IO.Compression;

namespace CwPipeline.Platform.Storage;

/// <summary>
/// Stores a large document's body as gzip. Its id stays the hash of the plain body, so compressing changes no id and no audit record.
/// </summary>
internal static class DocumentCompression
{
    /// <summary>Smaller bodies gain too little, and stay readable in a SQL tool.</summary>
    private const int MinBytes = 2048;

    /// <summary>Deflate cannot shrink anything further, so a greater stated length is false.</summary>
    private const int MaxRatio = 1032;

    public static byte[] Pack(byte[] body)
    {
        if (body.Length < MinBytes)
        {
            return body;
        }

        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal, leaveOpen: true))
        {
            gzip.Write(body);
        }

        return packed.Length < body.Length ? packed.ToArray() : body;
    }

    /// <summary>A body that cannot be unpacked is returned as it is, and so fails its hash.</summary>
    public static Document Unpack(Document stored)
    {
        // A user's own file may be gzip already. It then matches its id as it stands.
        if (stored.Body is not [0x1f, 0x8b, _, _, ..] || stored.IsIntact)
        {
            return stored;
        }

        var length = BinaryPrimitives.ReadUInt32LittleEndian(stored.Body.AsSpan(^4));
        if (length > Math.Min(Array.MaxLength, (long)MaxRatio * stored.Body.Length))
        {
            return stored;
        }

        try
        {
            var body = new byte[length];
            using var gzip = new GZipStream(new MemoryStream(stored.Body), CompressionMode.Decompress);
            gzip.ReadExactly(body);
            return gzip.ReadByte() < 0 ? stored with { Body = body } : stored;
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException)
        {
            return stored;
        }
    }
}
