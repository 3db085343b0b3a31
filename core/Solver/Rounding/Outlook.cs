using CwPipeline.Core.Solver.Model;

namespace CwPipeline.Core.Solver.Rounding;

/// <summary>How to value what a tour leaves undone.</summary>
/// <param name="Classes">The payload classes that will be there to do it.</param>
/// <param name="Urgency">Comes off the quota prices, so that a tour gains by each load that it spares the trucks after it.</param>
/// <param name="OnlyAt">The one quota that is urgent, if not all are.</param>
internal readonly record struct Outlook(PayloadClass Classes, Split Urgency = default, int? OnlyAt = null)
{
    public static Outlook Urging(PayloadClass classes, PayloadClass urged, double urgency) =>
        new(classes, new Split(urged.HasFlag(PayloadClass.Main) ? urgency : 0, urged.HasFlag(PayloadClass.Other) ? urgency : 0));

    public Split Adjust(int quota, Split price) =>
        OnlyAt is null || OnlyAt == quota ? new(price.Main - Urgency.Main, price.Other - Urgency.Other) : price;
}
