using System.Security.Cryptography;
using System.Text;

namespace CwPipeline.Platform.Audit;

/// <summary>One link of the chain. It is kept as it was read, so that a changed one can be named.</summary>
/// <param name="Number">From 1, with no gaps.</param>
/// <param name="RecordedAt">Milliseconds since 1970 in UTC.</param>
/// <param name="Previous">The hash of the entry before it.</param>
internal sealed record AuditEntry(long Number, string RunId, string RecordId, long RecordedAt, string Previous, string Hash)
{
    /// <summary>What the first entry follows.</summary>
    public static string Origin { get; } = new('0', 64);

    public string TrueHash() =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{Number}\n{RunId}\n{RecordId}\n{RecordedAt}\n{Previous}\n")));
}
