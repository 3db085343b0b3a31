using System.Net;
using System.Security.Claims;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace CwPipeline.Platform.Access;

/// <summary>
/// Identifies a caller by a bearer token or the console's session cookie. Both are looked up in the store on each request, so a revocation
/// takes effect at once in every process. Until the first token is issued, only callers on this machine are admitted. A request that
/// presents a driver's link is judged by that link alone.
/// </summary>
internal sealed class TokenAuthenticationHandler(
    IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory logger, UrlEncoder encoder, TokenRepository tokens,
    DriverLinkSigner links)
    : AuthenticationHandler<AuthenticationSchemeOptions>(options, logger, encoder)
{
    public const string SchemeName = "Token";
    public const string SessionCookie = "cw-session";

    private const string Bearer = "Bearer ";

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        // The health check and the console's files must answer while the store is down.
        var isProtected = Context.GetEndpoint()?.Metadata.GetMetadata<IAuthorizeData>() is not null;
        return isProtected && await Identify() is { } user
            ? AuthenticateResult.Success(new AuthenticationTicket(user, SchemeName))
            : AuthenticateResult.NoResult();
    }

    protected override async Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        if (!await tokens.AnyIssued() && !IsFromThisMachine())
        {
            await WriteProblem(StatusCodes.Status403Forbidden, "Until access is set up with cw token add, only this machine is served.");
            return;
        }

        var isForDrivers = DriversOnly.Applies(Context);
        Response.Headers.WWWAuthenticate = isForDrivers ? DriverLinkSigner.Scheme : "Bearer";
        await WriteProblem(
            StatusCodes.Status401Unauthorized,
            isForDrivers ? "This is not the link of an order sheet." : "Sign in, or send the header Authorization: Bearer, with a token.");
    }

    protected override Task HandleForbiddenAsync(AuthenticationProperties properties) => WriteProblem(
        StatusCodes.Status403Forbidden,
        DriversOnly.Applies(Context) ? "This needs the header Authorization: Driver, with the token of a driver's link."
        : Context.User.DriverLink() is not null ? "A driver's link opens only its own truck's day."
        : Context.User.Carrier() is { } carrier ? $"This token is limited to the orders of {carrier}."
        : $"This needs the role {Token.FormatRoles(AllowedRoles.Of(Context)?.Roles ?? [], " or ")}.");

    private Task WriteProblem(int status, string detail) => Results.Problem(detail, statusCode: status).ExecuteAsync(Context);

    private async Task<ClaimsPrincipal?> Identify()
    {
        var isSetUp = await tokens.AnyIssued();
        if (!isSetUp && !IsFromThisMachine())
        {
            return null;
        }

        if (DriverLinkSigner.TokenOf(Request) is { } presented)
        {
            return await links.Verify(presented) is { } link ? AccessClaims.Of(link) : null;
        }

        if (!isSetUp)
        {
            return AccessClaims.Local();
        }

        if ($"{Request.Headers.Authorization}" is var header && header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase))
        {
            return await tokens.FindBySecret(header[Bearer.Length..].Trim()) is { } token ? AccessClaims.Of(token) : null;
        }

        return Request.Cookies[SessionCookie] is { } session && await tokens.FindBySession(session) is { } owner
            ? AccessClaims.Of(owner, session)
            : null;
    }

    /// <summary>The Host check guards against DNS rebinding, and the header check against remote callers behind a local proxy.</summary>
    private bool IsFromThisMachine() =>
        Context.Connection.RemoteIpAddress is { } caller && IPAddress.IsLoopback(caller)
        && (Request.Host.Host == "localhost" || (IPAddress.TryParse(Request.Host.Host, out var hostAddress) && IPAddress.IsLoopback(hostAddress)))
        && !Request.Headers.ContainsKey("X-Forwarded-For") && !Request.Headers.ContainsKey("Forwarded");
}
