using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;

namespace CwPipeline.Core.Solver.Model;

/// <summary>The objective coefficient of each leg: profit weight × profit − pollution price × pollution.</summary>
internal static class Objective
{
    public static double[] Of(Network network, Scheme scheme, Goal goal) =>
        [.. Profits(network, scheme).Zip(network.Legs, (profit, leg) => goal.ProfitWeight * profit - goal.PollutionPrice * leg.Pollution)];

    /// <summary>Each leg's profit: its margin and haul bonus, less its diesel charge and the fee on what it delivers to a facility.</summary>
    private static double[] Profits(Network network, Scheme scheme)
    {
        var fees = scheme.Fees.ToDictionary(fee => (fee.Facility, fee.Fleet, fee.Material), fee => fee.PerTonne);
        var bonuses = network.Fleets
            .Select(fleet => scheme.Bonuses.FirstOrDefault(bonus => bonus.Fleet == fleet.Id)?.PerLoadedKm ?? 0)
            .ToArray();
        var charges = network.Fleets.Select(fleet => scheme.Charges.FirstOrDefault(charge => charge.Fleet == fleet.Id)?.PerKm ?? 0).ToArray();
        return
        [
            .. network.Legs.Select(leg =>
                (leg.IsLoaded() ? leg.Margin + bonuses[leg.Fleet] * leg.Km - FeeOn(leg) : leg.Margin) - charges[leg.Fleet] * network.ChargedKm(leg)),
        ];

        double FeeOn(Leg leg)
        {
            var (site, fleet, material) = (network.Sites[leg.To], network.Fleets[leg.Fleet], network.Materials[leg.Material]);
            return site.Kind == SiteKind.Facility
                ? fleet.PayloadKg / 1000.0 * fees.GetValueOrDefault((site.Id, fleet.Id, material.Id), network.MarketFee(leg.To, leg.Material))
                : 0;
        }
    }
}
