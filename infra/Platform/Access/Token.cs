namespace CwPipeline.Platform.Access;

internal enum AccessRole
{
    /// <summary>A system that sends demand or GPS traces. It reads no orders.</summary>
    Feeds,
    Dispatcher,
    Approver,
    Auditor,
}

/// <summary>
/// An API access token of a person or a system, without its secret. Its name is recorded on every approval and replan made with it.
/// </summary>
internal sealed record Token(string Name, IReadOnlyList<AccessRole> Roles, DateTimeOffset CreatedAt, DateTimeOffset? RevokedAt)
{
    /// <summary>Set if it sees and changes only this carrier's orders.</summary>
    public string? Carrier { get; init; }

    public static string FormatRoles(IEnumerable<AccessRole> roles, string separator) => string.Join(separator, roles).ToLowerInvariant();
}
