using CwPipeline.Domain.Scenarios;

namespace CwPipeline.NetworkBuilder.Roads;

/// <summary>An external service that gives driving distances and times between points.</summary>
internal interface IRoutingService
{
    RoadSource Source { get; }

    /// <summary>Identifies the service and its profile in the cache. It must not contain the API key.</summary>
    string Identity { get; }

    /// <summary>Whether its driving times hold the traffic at the moment of asking, and so say nothing of another hour or day.</summary>
    bool HasLiveTraffic { get; }

    /// <summary>The largest table that one call may ask for.</summary>
    (int Origins, int Destinations) MaxTableSize { get; }

    /// <summary>The distance matrix, indexed by origin and then destination. Null where there is no road.</summary>
    Task<RouteLength?[][]> Table(IReadOnlyList<GeoPoint> origins, IReadOnlyList<GeoPoint> destinations, CancellationToken cancellation);
}

/// <param name="Seconds">Zero if it is not known.</param>
internal readonly record struct RouteLength(double Metres, double Seconds);
