using CwPipeline.Domain.Plans;

namespace CwPipeline.Nights;

/// <summary>What one date's orders left unserved, for a later date to move.</summary>
internal sealed record CarryOver(DateOnly From, IReadOnlyList<Shortfall> Shortfalls);
