using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using CwPipeline.Platform.Access;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace CwPipeline.Platform.Web;

/// <summary>Who sent a request.</summary>
/// <param name="Name">Null while access is not set up.</param>
/// <param name="Session">The cookie's secret, if it came through the console.</param>
internal sealed record Caller(string? Name, IReadOnlyList<AccessRole> Roles, string? Session = null)
{
    public const string Cookie = "cw-session";
    public const string CsrfHeader = "X-CSRF-Token";

    /// <summary>Whoever is at this machine, while access is not set up.</summary>
    public static Caller Local { get; } = new(null, Enum.GetValues<AccessRole>());

    /// <summary>Another site can make a browser send the cookie, but cannot read it to work this out.</summary>
    public string? CsrfToken => Session is null ? null : Base64Url.EncodeToString(HMACSHA256.HashData(Encoding.UTF8.GetBytes(Session), "csrf"u8));

    public static Caller? Of(HttpContext http) => http.Features.Get<Caller>();
}

/// <summary>The roles that may call a route. None means that it needs no sign-in.</summary>
internal sealed record Allowed(IReadOnlyList<AccessRole> Roles)
{
    /// <summary>Those who may read orders and decisions.</summary>
    public static AccessRole[] Staff => [AccessRole.Dispatcher, AccessRole.Approver, AccessRole.Auditor];
}

internal static class AllowedRoutes
{
    public static TRoute Allow<TRoute>(this TRoute route, params AccessRole[] roles)
        where TRoute : IEndpointConventionBuilder => route.WithMetadata(new Allowed(roles));
}
