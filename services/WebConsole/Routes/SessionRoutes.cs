using CwPipeline.Platform.Access;
using CwPipeline.Platform.Web;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace CwPipeline.WebConsole.Routes;

/// <summary>Sign-in and sign-out. The console exchanges an access token for an HttpOnly session cookie.</summary>
internal static class SessionRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        var session = api.MapGroup("/session").WithTags("Access");
        session.MapGet("", View).AllowWithoutSignIn().AllowCarriers().WithSummary("Who the caller is");
        session.MapPost("", SignIn).AllowWithoutSignIn().AllowCarriers().RequireRateLimiting(RateLimits.SignIn)
            .WithSummary("Sign in with a token, and get a cookie");
        session.MapDelete("", SignOut).AllowRoles(Enum.GetValues<AccessRole>()).AllowCarriers().WithSummary("Sign out");
    }

    private static Session View(HttpContext http, IAntiforgery antiforgery, ConsoleOptions options) => new(
        http.User.Identity?.Name,
        http.User.Roles(),
        http.User.Carrier(),
        antiforgery.GetTokens(http).RequestToken,
        http.User.Identity?.IsAuthenticated != true || options.MapTiles is null ? null : new MapTiles(options.MapTiles, options.MapAttribution));

    private static async Task<Session> SignIn(
        Credentials given, HttpContext http, TokenRepository tokens, IAntiforgery antiforgery, ConsoleOptions options)
    {
        var token = await tokens.FindBySecret(given.Token.Trim())
            ?? throw new BadHttpRequestException("That token is unknown, or has been revoked.", StatusCodes.Status401Unauthorized);
        var secret = await tokens.SignIn(token);
        http.Response.Cookies.Append(TokenAuthenticationHandler.SessionCookie, secret, new CookieOptions
        {
            HttpOnly = true,
            SameSite = SameSiteMode.Strict,
            MaxAge = TokenRepository.SessionLifetime,

            // Behind a TLS-terminating proxy the request is plain HTTP, and only the Origin header shows that the browser uses HTTPS.
            Secure = http.Request.IsHttps || $"{http.Request.Headers.Origin}".StartsWith("https:", StringComparison.Ordinal),
        });
        http.User = AccessClaims.Of(token, secret);
        return View(http, antiforgery, options);
    }

    private static async Task SignOut(HttpContext http, TokenRepository tokens)
    {
        if (http.User.SessionSecret() is { } secret)
        {
            await tokens.SignOut(secret);
        }

        http.Response.Cookies.Delete(TokenAuthenticationHandler.SessionCookie);
    }

    internal sealed record Credentials(string Token);

    /// <param name="Roles">Empty if nobody is signed in. Until access tokens are set up, everyone has every role and no name.</param>
    /// <param name="Carrier">Set if the token is limited to that carrier's orders.</param>
    internal sealed record Session(string? Name, IReadOnlyList<AccessRole> Roles, string? Carrier, string? CsrfToken, MapTiles? Tiles);

    internal sealed record MapTiles(string Url, string? Attribution);
}
