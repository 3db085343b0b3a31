using Microsoft.AspNetCore.Http;

namespace CwPipeline.Platform.Access;

/// <summary>Endpoint metadata: the route needs a driver's link, and takes its date and truck from that alone.</summary>
internal sealed class DriversOnly
{
    public static bool Applies(HttpContext http) => http.GetEndpoint()?.Metadata.GetMetadata<DriversOnly>() is not null;
}
