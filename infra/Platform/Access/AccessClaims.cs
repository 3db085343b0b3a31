using System.Security.Claims;

namespace CwPipeline.Platform.Access;

/// <summary>A caller as claims: the token's name and roles, and the session's secret if the request came with the console's cookie.</summary>
internal static class AccessClaims
{
    private const string SessionClaim = "cw:session";

    /// <summary>Whoever is at this machine while access is not set up: nameless, and with every role.</summary>
    public static ClaimsPrincipal Local() => Principal(Enum.GetValues<AccessRole>(), []);

    public static ClaimsPrincipal Of(Token token, string? session = null) => Principal(
        token.Roles, session is null ? [new(ClaimTypes.Name, token.Name)] : [new(ClaimTypes.Name, token.Name), new(SessionClaim, session)]);

    public static IReadOnlyList<AccessRole> Roles(this ClaimsPrincipal user) =>
        [.. user.FindAll(ClaimTypes.Role).Select(claim => Enum.Parse<AccessRole>(claim.Value))];

    public static string? SessionSecret(this ClaimsPrincipal user) => user.FindFirstValue(SessionClaim);

    private static ClaimsPrincipal Principal(IEnumerable<AccessRole> roles, Claim[] others) => new(
        new ClaimsIdentity([.. others, .. roles.Select(role => new Claim(ClaimTypes.Role, $"{role}"))], TokenAuthenticationHandler.SchemeName));
}
