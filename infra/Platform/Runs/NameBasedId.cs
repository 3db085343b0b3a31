using System.Security.Cryptography;
using System.Text;

namespace CwPipeline.Platform.Runs;

/// <summary>An id that every process works out alike from a name. Stored rows depend on it, so it must never change.</summary>
internal static class NameBasedId
{
    public static Guid Of(string name) => new(SHA256.HashData(Encoding.UTF8.GetBytes(name)).AsSpan(0, 16));
}
