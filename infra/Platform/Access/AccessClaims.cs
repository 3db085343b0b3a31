using System.Security.Claims;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Platform.Access;

/// <summary>Builds and reads a caller's claims: the token's name, roles and carrier, and the session's secret if its cookie was sent.</summary>
internal static class AccessClaims
{
    private const string SessionClaim = "cw:session";
    private const string CarrierClaim = "cw:carrier";
    private const string DateClaim = "cw:date";
    private const string TruckClaim = "cw:truck";

    /// <summary>The anonymous caller on this machine, who has every role until the first token is issued.</summary>
    public static ClaimsPrincipal Local() => Principal(Enum.GetValues<AccessRole>(), []);

    public static ClaimsPrincipal Of(Token token, string? session = null) => Principal(
        token.Roles,
        new (string Type, string? Value)[] { (ClaimTypes.Name, token.Name), (SessionClaim, session), (CarrierClaim, token.Carrier) }
            .Where(claim => claim.Value is not null).Select(claim => new Claim(claim.Type, claim.Value!)));

    /// <summary>The holder of a driver's link, who has no name and no role.</summary>
    public static ClaimsPrincipal Of(DriverLink link) => Principal([], [new(DateClaim, Sql.Key(link.Date)), new(TruckClaim, link.Truck)]);

    public static DriverLink? DriverLink(this ClaimsPrincipal user) =>
        user.FindFirstValue(TruckClaim) is { } truck ? new DriverLink(Sql.Date(user.FindFirstValue(DateClaim))!.Value, truck) : null;

    /// <summary>The carrier to whose orders the caller is limited. Null if there is no such limit.</summary>
    public static string? Carrier(this ClaimsPrincipal user) => user.FindFirstValue(CarrierClaim);

    public static IReadOnlyList<AccessRole> Roles(this ClaimsPrincipal user) =>
        [.. user.FindAll(ClaimTypes.Role).Select(claim => Enum.Parse<AccessRole>(claim.Value))];

    public static string? SessionSecret(this ClaimsPrincipal user) => user.FindFirstValue(SessionClaim);

    private static ClaimsPrincipal Principal(IEnumerable<AccessRole> roles, IEnumerable<Claim> others) => new(
        new ClaimsIdentity([.. others, .. roles.Select(role => new Claim(ClaimTypes.Role, $"{role}"))], TokenAuthenticationHandler.SchemeName));
}
