using CwPipeline.Domain.Networks;

namespace CwPipeline.Core.Solver.Model;

/// <summary>The solver's view of a network <see cref="Leg"/>, with its ends as node indices and its bands and limits as quota indices.</summary>
/// <param name="Lead">Intervals from departure until the truck is free again: driving plus service.</param>
/// <param name="FromQuota">The quota that a load counts towards at its origin: a production site's band, or the stock limit.</param>
/// <param name="ToQuota">The same at its destination: a backfill site's band, or a facility's intake limit if it has one.</param>
/// <param name="TreatedMaterial">The material that it delivers to a facility, if any.</param>
/// <param name="Service">For how many intervals it holds a bay, up to the end of its lead. None for a break or the way home.</param>
internal readonly record struct Link(
    int Fleet,
    int From,
    int To,
    int ToSite,
    int Lead,
    int Service,
    int FirstDeparture,
    int LastDeparture,
    int FromQuota,
    int ToQuota,
    int TreatedMaterial,
    long PayloadKg,
    double Kwh,
    bool LeavesDepot,
    bool GoesHome)
{
    public bool IsLoaded => FromQuota != Network.None;

    public bool IsBreak => Service == 0 && !GoesHome;

    public int Departures => LastDeparture - FirstDeparture + 1;
}
