using System.Net;
using System.Security.Cryptography;
using System.Text;
using CwPipeline.Platform.Access;
using Microsoft.AspNetCore.Http;

namespace CwPipeline.Platform.Web;

/// <summary>Decides who may call each route of the API, before any body is read. A route that names no roles is closed to all.</summary>
internal sealed class Gate(TokenBook tokens) : IMiddleware
{
    private const string Bearer = "Bearer ";

    private volatile bool isSetUp;

    public async Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        var isGuarded = context.Request.Path.StartsWithSegments(Api.Root) && context.GetEndpoint() is Microsoft.AspNetCore.Routing.RouteEndpoint;
        await (isGuarded && await Refusal(context) is { } refusal ? refusal.ExecuteAsync(context) : next(context));
    }

    private static IResult Forbidden(string why) => Results.Problem(why, statusCode: StatusCodes.Status403Forbidden);

    // The name is checked too, since a web page can point a name of its own at this machine. A proxy's callers are not local.
    private static bool IsLocal(HttpContext http) =>
        http.Connection.RemoteIpAddress is { } caller && IPAddress.IsLoopback(caller)
        && (http.Request.Host.Host == "localhost" || (IPAddress.TryParse(http.Request.Host.Host, out var named) && IPAddress.IsLoopback(named)))
        && !http.Request.Headers.ContainsKey("X-Forwarded-For") && !http.Request.Headers.ContainsKey("Forwarded");

    /// <summary>Browsers say where a request comes from. Other programs send neither header.</summary>
    private static bool IsFromAnotherSite(HttpRequest request) => $"{request.Headers["Sec-Fetch-Site"]}" is { Length: > 0 } site
        ? site is not ("same-origin" or "none")
        : $"{request.Headers.Origin}" is { Length: > 0 } origin && origin.Split("://")[^1] != request.Host.Value;

    private static bool HasCsrfToken(HttpRequest request, string token) =>
        CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes($"{request.Headers[Caller.CsrfHeader]}"), Encoding.UTF8.GetBytes(token));

    private async Task<IResult?> Refusal(HttpContext http)
    {
        if (!(isSetUp = isSetUp || await tokens.IsSetUp()) && !IsLocal(http))
        {
            return Forbidden("Until access is set up with cw token add, only this machine is served.");
        }

        var (caller, allowed) = (isSetUp ? await Identify(http.Request) : Caller.Local, http.GetEndpoint()!.Metadata.GetMetadata<Allowed>());
        var changesThings = !HttpMethods.IsGet(http.Request.Method) && !HttpMethods.IsHead(http.Request.Method);
        http.Features.Set(caller);
        if (changesThings && IsFromAnotherSite(http.Request))
        {
            return Forbidden("A page of another site may not change anything here.");
        }

        if (allowed is { Roles: [] })
        {
            return null;
        }

        if (caller is null)
        {
            http.Response.Headers.WWWAuthenticate = "Bearer";
            return Results.Problem("Sign in, or send the header Authorization: Bearer, with a token.", statusCode: StatusCodes.Status401Unauthorized);
        }

        return changesThings && caller.CsrfToken is { } token && !HasCsrfToken(http.Request, token)
            ? Forbidden($"Send the header {Caller.CsrfHeader}, with the csrfToken of the session.")
            : allowed?.Roles.Intersect(caller.Roles).Any() == true ? null
            : Forbidden($"This needs the role {Token.Words(allowed?.Roles ?? [], " or ")}.");
    }

    private async Task<Caller?> Identify(HttpRequest request)
    {
        if ($"{request.Headers.Authorization}" is var header && header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase))
        {
            return await tokens.WithSecret(header[Bearer.Length..].Trim()) is { } token ? new Caller(token.Name, token.Roles) : null;
        }

        return request.Cookies[Caller.Cookie] is { } session && await tokens.OfSession(session) is { } owner
            ? new Caller(owner.Name, owner.Roles, session)
            : null;
    }
}
