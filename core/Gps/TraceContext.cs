using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Gps;

/// <summary>What is known apart from a trace, and settles what the trace itself leaves open.</summary>
/// <param name="Days">The service days that it is likely to be of: those that the user, the plan or the demand names.</param>
/// <param name="Sites">The sites' coordinates.</param>
internal sealed record TraceContext(Settings Settings, IReadOnlyCollection<DateOnly> Days, IReadOnlyList<GeoPoint> Sites);
