using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Http;

namespace CwPipeline.Platform.Access;

/// <summary>
/// Antiforgery whose request token is an HMAC of the session's secret. Another site can make a browser send the session cookie,
/// but cannot read it to work the token out. ASP.NET's default tokens need a second cookie, which clients do not send,
/// and a key ring that all processes share.
/// </summary>
internal sealed class SessionAntiforgery : IAntiforgery
{
    private const string HeaderName = "X-CSRF-Token";

    /// <summary>A caller without a session gets no request token. It needs none, since browsers never send a bearer token automatically.</summary>
    public AntiforgeryTokenSet GetTokens(HttpContext httpContext) => new(
        httpContext.User.SessionSecret() is { } secret
            ? Base64Url.EncodeToString(HMACSHA256.HashData(Encoding.UTF8.GetBytes(secret), "csrf"u8))
            : null,
        cookieToken: null,
        formFieldName: HeaderName,
        HeaderName);

    public AntiforgeryTokenSet GetAndStoreTokens(HttpContext httpContext) => GetTokens(httpContext);

    public void SetCookieTokenAndHeader(HttpContext httpContext)
    {
        // The session cookie is the only one, and signing in has set it.
    }

    public Task<bool> IsRequestValidAsync(HttpContext httpContext) => Task.FromResult(RejectionReason(httpContext) is null);

    public Task ValidateRequestAsync(HttpContext httpContext) =>
        RejectionReason(httpContext) is { } reason ? throw new AntiforgeryValidationException(reason) : Task.CompletedTask;

    /// <summary>Browsers send Sec-Fetch-Site or Origin. Other clients send neither, and are not treated as cross-site.</summary>
    private static bool IsCrossSite(HttpRequest request) => $"{request.Headers["Sec-Fetch-Site"]}" is { Length: > 0 } site
        ? site is not ("same-origin" or "none")
        : $"{request.Headers.Origin}" is { Length: > 0 } origin && origin.Split("://")[^1] != request.Host.Value;

    private string? RejectionReason(HttpContext http)
    {
        if (HttpMethods.IsGet(http.Request.Method) || HttpMethods.IsHead(http.Request.Method))
        {
            return null;
        }

        // This also protects the sign-in, and a machine without tokens, where there is no session to derive a token from.
        if (IsCrossSite(http.Request))
        {
            return "A page of another site may not change anything here.";
        }

        var isExempt = http.GetEndpoint()?.Metadata.GetMetadata<IAntiforgeryMetadata>() is { RequiresValidation: false };
        return isExempt || GetTokens(http).RequestToken is not { } token
            || CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes($"{http.Request.Headers[HeaderName]}"), Encoding.UTF8.GetBytes(token))
            ? null
            : $"Send the header {HeaderName}, with the csrfToken of the session.";
    }
}
