using CwPipeline.Domain.Networks;

namespace CwPipeline.Core.Solver.Model;

/// <summary>The solver's view of a network <see cref="Leg"/>, with its ends as node indices and its bands and limits as quota indices.</summary>
/// <param name="Lead">Intervals from departure until the truck is free again: driving plus service.</param>
/// <param name="FromQuota">The quota that a load counts towards at its origin: a production site's band, or the stock limit.</param>
/// <param name="ToQuota">The same at its destination: a backfill site's band, or a facility's intake limit if it has one.</param>
/// <param name="TreatedMaterial">The material that it delivers to a facility, if any.</param>
internal readonly record struct Link(
    int Fleet,
    int From,
    int To,
    int ToSite,
    int Lead,
    int LastDeparture,
    int FromQuota,
    int ToQuota,
    int TreatedMaterial,
    long PayloadKg,
    bool LeavesDepot,
    bool GoesHome)
{
    public bool IsLoaded => FromQuota != Network.None;
}
