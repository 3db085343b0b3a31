using CwPipeline.Core.Solver.Model;

namespace CwPipeline.Core.Solver.Rounding;

/// <summary>How a tour search values the quota tonnage that its tour leaves for later trucks.</summary>
/// <param name="Classes">The payload classes that will still have trucks to carry it.</param>
/// <param name="Urgency">Subtracted from the quotas' dual prices, which rewards the tour for each load that it takes on itself.</param>
/// <param name="OnlyAt">The one quota that the incentive applies to, or null for all.</param>
internal readonly record struct Outlook(PayloadClass Classes, Split Urgency = default, int? OnlyAt = null)
{
    public static Outlook Urging(PayloadClass classes, PayloadClass favoured, double incentive) =>
        new(classes, new Split(favoured.HasFlag(PayloadClass.Main) ? incentive : 0, favoured.HasFlag(PayloadClass.Other) ? incentive : 0));

    public Split Adjust(int quota, Split price) =>
        OnlyAt is null || OnlyAt == quota ? new(price.Main - Urgency.Main, price.Other - Urgency.Other) : price;
}
