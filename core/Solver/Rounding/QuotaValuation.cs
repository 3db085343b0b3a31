using CwPipeline.Core.Solver.Model;

namespace CwPipeline.Core.Solver.Rounding;

/// <summary>How a tour search values the quota tonnage that its tour leaves for later trucks.</summary>
/// <param name="Classes">The payload classes that will still have trucks to carry it.</param>
/// <param name="Incentive">Subtracted from the quotas' dual prices, which rewards the tour for each load that it takes on itself.</param>
/// <param name="OnlyQuota">The one quota that the incentive applies to, or null for all.</param>
internal readonly record struct QuotaValuation(PayloadClass Classes, PayloadVector Incentive = default, int? OnlyQuota = null)
{
    public static QuotaValuation Favouring(PayloadClass classes, PayloadClass favoured, double incentive) =>
        new(classes, new PayloadVector(favoured.HasFlag(PayloadClass.Main) ? incentive : 0, favoured.HasFlag(PayloadClass.Other) ? incentive : 0));

    public PayloadVector Adjust(int quota, PayloadVector price) =>
        OnlyQuota is null || OnlyQuota == quota ? new(price.Main - Incentive.Main, price.Other - Incentive.Other) : price;
}
