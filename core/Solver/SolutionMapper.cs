using CwPipeline.Core.Solver.Model;
using CwPipeline.Core.Solver.Relaxation;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Solver;

/// <summary>Converts the solver's results, which use indices and intervals, to domain objects with names and clock times.</summary>
internal static class SolutionMapper
{
    /// <summary>Trucks get their fleet's plates, or else numbers, in the order that they leave.</summary>
    public static Plan Plan(Network network, IEnumerable<Tour> tours) => new(
    [
        .. from fleet in tours.GroupBy(tour => tour.Fleet).OrderBy(fleet => fleet.Key)
           from truck in fleet.OrderBy(tour => tour.Arcs[0].Departure).ThenBy(tour => tour.Arcs[0].Leg).Index()
           let name = TruckName(network.Fleets[fleet.Key], truck.Index + 1)
           from arc in truck.Item.Arcs.Where(arc => !network.Legs[arc.Leg].IsBreak).Index()
           select Order(network, name, arc.Index + 1, network.Legs[arc.Item.Leg], arc.Item.Departure),
    ]);

    public static string TruckName(NetworkFleet fleet, int number) => fleet.Plates?[number - 1] ?? Fleet.TruckName(fleet.Id, fleet.Trucks, number);

    public static Footprint Footprint(Network network, IEnumerable<Tour> tours, long unservedKg) =>
        Footprint(network, tours.SelectMany(tour => tour.Arcs).Select(arc => (arc.Leg, 1.0)), unservedKg / 1000.0);

    public static Footprint Footprint(Network network, IEnumerable<(int Leg, double Drives)> flow, double unservedTonnes)
    {
        var driven = flow.Where(leg => leg.Drives > 0).Select(leg => (Leg: network.Legs[leg.Leg], leg.Drives)).ToList();
        var loaded = driven.Where(use => use.Leg.IsLoaded()).ToList();
        var treated = (
            from use in loaded
            where network.Sites[use.Leg.To].Kind == SiteKind.Facility
            group use.Drives * network.Fleets[use.Leg.Fleet].PayloadKg / 1000 by (use.Leg.To, use.Leg.Fleet, use.Leg.Material) into tonnes
            select (Site: network.Sites[tonnes.Key.To], Fleet: network.Fleets[tonnes.Key.Fleet],
                Material: network.Materials[tonnes.Key.Material], Tonnes: tonnes.Sum(),
                MarketFee: network.MarketFee(tonnes.Key.To, tonnes.Key.Material))).ToList();
        var marketFees = treated.ToLookup(row => row.Fleet.Id, row => row.Tonnes * row.MarketFee);

        return new Footprint(
            driven.Sum(use => use.Drives * use.Leg.Margin) - treated.Sum(row => row.Tonnes * row.MarketFee),
            driven.Sum(use => use.Drives * use.Leg.Pollution),
            unservedTonnes,
            [.. treated.Select(row => new Delivery(row.Site.Id, row.Fleet.Id, row.Material.Id, row.Tonnes))],
            loaded.GroupBy(use => network.Fleets[use.Leg.Fleet].Id)
                .ToDictionary(fleet => fleet.Key, fleet => fleet.Sum(use => use.Drives * use.Leg.Km)))
        {
            Fleets = driven.GroupBy(use => network.Fleets[use.Leg.Fleet].Id).ToDictionary(fleet => fleet.Key, fleet => new FleetFootprint(
                fleet.Sum(use => use.Drives * use.Leg.Margin) - marketFees[fleet.Key].Sum(),
                fleet.Sum(use => use.Drives * network.ChargedKm(use.Leg)))),
        };
    }

    /// <summary>The site and material of each quota, in the model's order. A stock limit has no site, and an intake limit no material.</summary>
    public static IEnumerable<(string? Site, string? Material)> QuotaNames(Network network) =>
        network.Bands.Select(band => (band.Site, band.Material)).Concat(network.Limits.Select(limit => (limit.Site, limit.Material)))
            .Select(quota => (network.Sites.ElementAtOrDefault(quota.Site)?.Id, network.Materials.ElementAtOrDefault(quota.Material)?.Id));

    public static Certificate Certificate(CarrierModel model, BoundProof proof) => proof.Branch is var (fleet, atMost, fewer, more)
        ? new Certificate(0, [], []) { Branch = new(model.Network.Fleets[fleet].Id, atMost, Certificate(model, fewer), Certificate(model, more)) }
        : Certificate(model, proof.Prices);

    private static Certificate Certificate(CarrierModel model, DualPrices prices)
    {
        var (network, mainTonnes) = (model.Network, model.Payloads.MainKg / 1000.0);
        return new Certificate(
            mainTonnes,
            [
                // The model prices a bay by the end of the interval.
                .. network.Sites.Select((site, at) => new BayPrices(site.Id, [.. site.Bays.Select((_, arrival) => prices.Bay(at, arrival + 1))])),
            ],
            [
                .. QuotaNames(network).Zip(prices.Quotas, (quota, price) =>
                    new TonnagePrice(quota.Site, quota.Material, price.Main / mainTonnes, price.Other / mainTonnes)),
            ]);
    }

    public static Order Order(Network network, string truck, int number, Leg leg, int departure)
    {
        var fleet = network.Fleets[leg.Fleet];
        return new Order(
            truck,
            fleet.Id,
            number,
            network.Sites[leg.From].Id,
            network.Sites[leg.To].Id,
            network.Start.AddMinutes(departure * network.IntervalMinutes),
            network.Start.AddMinutes((departure + leg.Intervals) * network.IntervalMinutes),
            leg.IsLoaded() ? network.Materials[leg.Material].Id : null,
            leg.IsLoaded() ? fleet.PayloadKg / 1000.0 : 0);
    }
}
