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
/// takes effect at once in every process. Until the first token is issued, only callers on this machine are admitted.
/// </summary>
internal sealed class TokenAuthenticationHandler(
    IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory logger, UrlEncoder encoder, TokenRepository tokens)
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
        if (!await tokens.AnyIssued())
        {
            await WriteProblem(StatusCodes.Status403Forbidden, "Until access is set up with cw token add, only this machine is served.");
            return;
        }

        Response.Headers.WWWAuthenticate = "Bearer";
        await WriteProblem(StatusCodes.Status401Unauthorized, "Sign in, or send the header Authorization: Bearer, with a token.");
    }

    protected override Task HandleForbiddenAsync(AuthenticationProperties properties) => WriteProblem(
        StatusCodes.Status403Forbidden,
        Context.User.Carrier() is { } carrier
            ? $"This token is limited to the orders of {carrier}."
            : $"This needs the role {Token.FormatRoles(AllowedRoles.Of(Context)?.Roles ?? [], " or ")}.");

    private Task WriteProblem(int status, string detail) => Results.Problem(detail, statusCode: status).ExecuteAsync(Context);

    private async Task<ClaimsPrincipal?> Identify()
    {
        if (!await tokens.AnyIssued())
        {
            return IsFromThisMachine() ? AccessClaims.Local() : null;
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
