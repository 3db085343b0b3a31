using Microsoft.AspNetCore.Http;

namespace CwPipeline.Platform.Access;

/// <summary>Endpoint metadata: a caller needs one of these roles. With none, the route needs no sign-in.</summary>
internal sealed record AllowedRoles(IReadOnlyList<AccessRole> Roles)
{
    /// <summary>Those who may read orders and decisions.</summary>
    public static AccessRole[] Staff => [AccessRole.Dispatcher, AccessRole.Approver, AccessRole.Auditor];

    /// <summary>Null if neither the route nor its group names any.</summary>
    public static AllowedRoles? Of(HttpContext http) => http.GetEndpoint()?.Metadata.GetMetadata<AllowedRoles>();
}
