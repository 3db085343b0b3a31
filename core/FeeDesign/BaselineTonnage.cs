using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Plans;

namespace CwPipeline.Core.FeeDesign;

internal static class BaselineTonnage
{
    /// <summary>
    /// Lowers each demand to the tonnes that the baseline plan moves, for a day whose demand cannot be met. Otherwise a scheme could appear
    /// to cut pollution just by hauling less waste.
    /// </summary>
    public static Network CapDemand(Network network, Plan baseline)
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
