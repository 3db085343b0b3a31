using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace CwPipeline.Platform.Hosting;

/// <summary>Who may call the routes under <c>/api</c>, and how they fail.</summary>
internal static class Api
{
    public static RouteGroupBuilder MapApi(this IEndpointRouteBuilder routes, PlatformOptions options) =>
        routes.MapGroup("/api").AddEndpointFilter(async (call, next) =>
        {
            try
            {
                return Refusal(call.HttpContext, options.Token) ?? await next(call);
            }
            catch (BadInputException error)
            {
                return Results.Problem(error.Message, statusCode: StatusCodes.Status422UnprocessableEntity);
            }
            catch (UnavailableException error)
            {
                return Results.Problem(error.Message, statusCode: StatusCodes.Status503ServiceUnavailable);
            }
        });

    private static IResult? Refusal(HttpContext http, string? token)
    {
        if (token is null)
        {
            return IsLocal(http) ? null : Results.Problem("Set Cw:Token to serve other machines.", statusCode: StatusCodes.Status403Forbidden);
        }

        if (CryptographicOperations.FixedTimeEquals(Digest($"{http.Request.Headers.Authorization}"), Digest($"Bearer {token}")))
        {
            return null;
        }

        http.Response.Headers.WWWAuthenticate = "Bearer";
        return Results.Problem("Send the header Authorization: Bearer, with the token.", statusCode: StatusCodes.Status401Unauthorized);
    }

    // The name is checked too, since a web page can point a name of its own at this machine.
    private static bool IsLocal(HttpContext http) => http.Connection.RemoteIpAddress is { } caller && IPAddress.IsLoopback(caller)
        && (http.Request.Host.Host == "localhost" || (IPAddress.TryParse(http.Request.Host.Host, out var named) && IPAddress.IsLoopback(named)));

    private static byte[] Digest(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));
}
