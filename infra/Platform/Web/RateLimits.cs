using System.Globalization;
using System.Threading.RateLimiting;
using CwPipeline.Platform.Access;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.Extensions.DependencyInjection;

namespace CwPipeline.Platform.Web;

/// <summary>
/// Rate limits per client IP address: one for the whole API, and stricter ones for expensive routes. Drivers are counted by their links
/// instead, since a mobile network puts many phones behind one address.
/// </summary>
internal static class RateLimits
{
    public const string SignIn = nameof(SignIn);

    /// <summary>For routes that solve, or check a whole decision.</summary>
    public const string Costly = nameof(Costly);

    /// <summary>Previews, publications and withdrawals, of which one change may take several.</summary>
    public const string Dispatch = nameof(Dispatch);

    /// <summary>A change of ban may solve too. It is counted apart, so that other work cannot hold up a smog alert.</summary>
    public const string Bans = nameof(Bans);

    /// <summary>For routes that can take most of a gigabyte of memory, as reading a feed or a month's ledger can.</summary>
    public const string OneAtATime = nameof(OneAtATime);

    private const int SignInsPerMinute = 20;
    private const int CostlyPerMinute = 30;
    private const int RequestsPerLinkPerMinute = 120;
    private const int BadLinksPerMinute = 60;
    private const int MaxQueued = 4;

    public static IServiceCollection AddRateLimits(this IServiceCollection services, PlatformOptions options) => services.AddRateLimiter(limits =>
    {
        limits.GlobalLimiter = PartitionedRateLimiter.Create<HttpContext, string>(http =>
            http.Request.Path.StartsWithSegments(Api.Root) || http.Request.Path.StartsWithSegments("/openapi")
                ? ForDriver(http) ?? PerMinute(http, options.RequestsPerMinute)
                : RateLimitPartition.GetNoLimiter(""));
        limits.AddPolicy(SignIn, http => PerMinute(http, SignInsPerMinute));
        limits.AddPolicy(Costly, http => PerMinute(http, CostlyPerMinute));
        limits.AddPolicy(Dispatch, http => PerMinute(http, 2 * CostlyPerMinute));
        limits.AddPolicy(Bans, http => PerMinute(http, CostlyPerMinute));
        limits.AddPolicy(OneAtATime, http => RateLimitPartition.GetConcurrencyLimiter(
            http.GetEndpoint()!.DisplayName, _ => new ConcurrencyLimiterOptions { PermitLimit = 1, QueueLimit = MaxQueued }));
        limits.OnRejected = WriteRejection;
    });

    /// <summary>Bad links have their own count for each address, so that they hold up neither good links nor the console.</summary>
    private static RateLimitPartition<string>? ForDriver(HttpContext http) => DriverLinkSigner.TokenOf(http.Request) is not { } token ? null
        : http.RequestServices.GetRequiredService<DriverLinkSigner>().VerifyFromMemory(token) is { } link
            ? PerMinute($"link {link.Date:O} {link.Generation} {link.Truck}", RequestsPerLinkPerMinute)
            : PerMinute($"bad links {http.Connection.RemoteIpAddress}", BadLinksPerMinute);

    private static RateLimitPartition<string> PerMinute(HttpContext http, int requests) => PerMinute($"{http.Connection.RemoteIpAddress}", requests);

    private static RateLimitPartition<string> PerMinute(string caller, int requests) => RateLimitPartition.GetFixedWindowLimiter(
        caller, _ => new FixedWindowRateLimiterOptions { PermitLimit = requests, Window = TimeSpan.FromMinutes(1) });

    private static async ValueTask WriteRejection(OnRejectedContext rejected, CancellationToken cancellation)
    {
        var seconds = rejected.Lease.TryGetMetadata(MetadataName.RetryAfter, out var wait) ? Math.Ceiling(wait.TotalSeconds) : 10;
        rejected.HttpContext.Response.Headers.RetryAfter = seconds.ToString(CultureInfo.InvariantCulture);
        await Results.Problem($"There are too many requests. Try again in {seconds} seconds.", statusCode: StatusCodes.Status429TooManyRequests)
            .ExecuteAsync(rejected.HttpContext);
    }
}
