using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Plans;

namespace CwPipeline.Core.FeeDesign;

internal static class BaselineTonnage
{
    /// <summary>
    /// For a day that cannot be met: each demand is lowered to what the baseline moves.
    /// Otherwise a scheme could look clean by leaving more waste where it lies.
    /// </summary>
    public static Network Network(Network network, Plan baseline)
    {
        var moved = baseline.Orders
            .SelectMany(order => new[] { (Site: order.From, Order: order), (Site: order.To, Order: order) })
            .ToLookup(end => (end.Site, end.Order.Material), end => (long)Math.Round(end.Order.Tonnes * 1000));
        return network with
        {
            Bands =
            [
                .. network.Bands.Select(band => band with
                {
                    LeastKg = Math.Min(band.LeastKg, moved[(network.Sites[band.Site].Id, network.Materials[band.Material].Id)].Sum()),
                }),
            ],
        };
    }
}
