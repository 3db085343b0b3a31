using System.Security.Cryptography;
using System.Text;

namespace CwPipeline.Platform.Audit;

/// <summary>
/// One row of the audit trail's hash chain. Its values are kept exactly as stored, so that a tampered row can still be read and reported.
/// </summary>
/// <param name="Number">From 1, with no gaps.</param>
/// <param name="RecordedAt">Milliseconds since 1970 in UTC.</param>
/// <param name="Previous">The hash of the entry before it.</param>
internal sealed record AuditEntry(long Number, string RunId, string RecordId, long RecordedAt, string Previous, string Hash)
{
    /// <summary>The value of <see cref="Previous"/> in the first entry.</summary>
    public static string Origin { get; } = new('0', 64);

    public string ComputeHash() =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{Number}\n{RunId}\n{RecordId}\n{RecordedAt}\n{Previous}\n")));
}
