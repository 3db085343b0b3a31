namespace CwPipeline.Platform.Access;

internal enum AccessRole
{
    /// <summary>A system that sends demand or GPS traces. It reads no orders.</summary>
    Feeds,
    Dispatcher,
    Approver,
    Auditor,
}

/// <summary>A person's or a system's right to use the API. Its name goes on whatever it approves or replans.</summary>
internal sealed record Token(string Name, IReadOnlyList<AccessRole> Roles, DateTimeOffset CreatedAt, DateTimeOffset? RevokedAt)
{
    public static string Words(IEnumerable<AccessRole> roles, string separator) => string.Join(separator, roles).ToLowerInvariant();
}
