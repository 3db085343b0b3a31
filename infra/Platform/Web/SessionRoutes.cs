using CwPipeline.Platform.Access;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace CwPipeline.Platform.Web;

/// <summary>The console trades a token for a cookie that scripts cannot read.</summary>
internal static class SessionRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        var session = api.MapGroup("/session").WithTags("Access");
        session.MapGet("", (HttpContext http, PlatformOptions options) => View(Caller.Of(http), options)).Allow().WithSummary("Who the caller is");
        session.MapPost("", SignIn).Allow().RequireRateLimiting(RateLimits.SignIn).WithSummary("Sign in with a token, and get a cookie");
        session.MapDelete("", SignOut).Allow(Enum.GetValues<AccessRole>()).WithSummary("Sign out");
    }

    private static Session View(Caller? caller, PlatformOptions options) => new(
        caller?.Name, caller?.Roles ?? [], caller?.CsrfToken,
        caller is null || options.MapTiles is null ? null : new MapTiles(options.MapTiles, options.MapAttribution));

    private static async Task<Session> SignIn(Credentials given, HttpContext http, TokenBook tokens, PlatformOptions options)
    {
        var token = await tokens.WithSecret(given.Token.Trim())
            ?? throw new BadHttpRequestException("That token is unknown, or has been revoked.", StatusCodes.Status401Unauthorized);
        var secret = await tokens.SignIn(token);
        http.Response.Cookies.Append(Caller.Cookie, secret, new CookieOptions
        {
            HttpOnly = true,
            SameSite = SameSiteMode.Strict,
            MaxAge = TokenBook.SessionTime,

            // Behind a proxy that ends TLS, only the page's origin shows that it is in use.
            Secure = http.Request.IsHttps || $"{http.Request.Headers.Origin}".StartsWith("https:", StringComparison.Ordinal),
        });
        return View(new Caller(token.Name, token.Roles, secret), options);
    }

    private static async Task SignOut(HttpContext http, TokenBook tokens)
    {
        if (Caller.Of(http)?.Session is { } secret)
        {
            await tokens.SignOut(secret);
        }

        http.Response.Cookies.Delete(Caller.Cookie);
    }

    internal sealed record Credentials(string Token);

    /// <param name="Roles">None if nobody is signed in. All of them, with no name, while access is not set up.</param>
    internal sealed record Session(string? Name, IReadOnlyList<AccessRole> Roles, string? CsrfToken, MapTiles? Tiles);

    internal sealed record MapTiles(string Url, string? Attribution);
}
