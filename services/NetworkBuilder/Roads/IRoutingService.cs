using CwPipeline.Domain.Scenarios;

namespace CwPipeline.NetworkBuilder.Roads;

internal interface IRoutingService
{
    RoadSource Source { get; }

    /// <summary>Tells its answers from another service's or profile's in the cache. It holds no key.</summary>
    string Identity { get; }

    /// <summary>The most that one call may ask for.</summary>
    (int Origins, int Destinations) Page { get; }

    /// <summary>By origin, then destination. Null where there is no road.</summary>
    Task<RouteLength?[][]> Table(IReadOnlyList<GeoPoint> origins, IReadOnlyList<GeoPoint> destinations, CancellationToken cancellation);
}

internal readonly record struct RouteLength(double Metres, double Seconds);
