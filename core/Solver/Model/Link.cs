using CwPipeline.Domain.Networks;

namespace CwPipeline.Core.Solver.Model;

/// <summary>A leg in the model's indices.</summary>
/// <param name="FirstQuota">What a load counts towards at its origin: a production site's band, or the stock limit.</param>
/// <param name="SecondQuota">The same at its destination: a backfill site's band, or any intake limit.</param>
/// <param name="Treats">The material that it delivers to a facility, if any.</param>
internal readonly record struct Link(
    int Fleet,
    int From,
    int To,
    int ToSite,
    int Lead,
    int LastDeparture,
    int FirstQuota,
    int SecondQuota,
    int Treats,
    long PayloadKg,
    bool LeavesDepot,
    bool GoesHome)
{
    public bool IsLoaded => FirstQuota != Network.None;
}
