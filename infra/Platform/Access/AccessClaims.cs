using System.Security.Claims;

namespace CwPipeline.Platform.Access;

/// <summary>Builds and reads a caller's claims: the token's name and roles, and the session secret if the console's cookie was sent.</summary>
internal static class AccessClaims
{
    private const string SessionClaim = "cw:session";

    /// <summary>The anonymous caller on this machine, who has every role until the first token is issued.</summary>
    public static ClaimsPrincipal Local() => Principal(Enum.GetValues<AccessRole>(), []);

    public static ClaimsPrincipal Of(Token token, string? session = null) => Principal(
        token.Roles, session is null ? [new(ClaimTypes.Name, token.Name)] : [new(ClaimTypes.Name, token.Name), new(SessionClaim, session)]);

    public static IReadOnlyList<AccessRole> Roles(this ClaimsPrincipal user) =>
        [.. user.FindAll(ClaimTypes.Role).Select(claim => Enum.Parse<AccessRole>(claim.Value))];

    public static string? SessionSecret(this ClaimsPrincipal user) => user.FindFirstValue(SessionClaim);

    private static ClaimsPrincipal Principal(IEnumerable<AccessRole> roles, Claim[] others) => new(
        new ClaimsIdentity([.. others, .. roles.Select(role => new Claim(ClaimTypes.Role, $"{role}"))], TokenAuthenticationHandler.SchemeName));
}
