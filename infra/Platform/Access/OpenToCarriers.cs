using Microsoft.AspNetCore.Http;

namespace CwPipeline.Platform.Access;

/// <summary>Endpoint metadata: the route cuts its answer down to the caller's carrier. Without it, a carrier's token is refused.</summary>
internal sealed class OpenToCarriers
{
    public static bool Applies(HttpContext http) => http.GetEndpoint()?.Metadata.GetMetadata<OpenToCarriers>() is not null;
}
