using Microsoft.AspNetCore.Http;

namespace CwPipeline.Platform.Access;

/// <summary>Endpoint metadata: a caller needs one of these roles. With none, the route needs no sign-in.</summary>
internal sealed record AllowedRoles(IReadOnlyList<AccessRole> Roles)
{
    /// <summary>The roles that may read orders and decisions.</summary>
    public static AccessRole[] Staff => [AccessRole.Dispatcher, AccessRole.Approver, AccessRole.Auditor];

    /// <summary>The current endpoint's roles. Null if neither the route nor its group declares any.</summary>
    public static AllowedRoles? Of(HttpContext http) => http.GetEndpoint()?.Metadata.GetMetadata<AllowedRoles>();
}
