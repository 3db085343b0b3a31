using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Domain.Checking;

/// <summary>Rules on which trucks may do which work. Each returns one message per violation.</summary>
internal static class FleetRules
{
    public static IEnumerable<string> MaterialCarried(ResolvedDay day) =>
        from load in day.Loads
        where !Carries(load.Fleet, load.Material)
        select $"{load} carries '{load.Material}', which {load.Fleet.Id} does not carry";

    public static IEnumerable<string> OwnCarrier(ResolvedDay day) =>
        from load in day.Loads
        where !load.HasLeft && !MayLoad(load.Fleet, load.From)
        select $"{load} loads at {load.From.Id}, where only the fleets of {load.From.Carrier} may";

    public static IEnumerable<string> TruckInService(ResolvedDay day) =>
        from tour in day.Tours
        group tour[0].Order.Truck by tour[0].Fleet.Id into fleet
        let plates = day.Facts.Scenario.PlatesOf(fleet.Key)
        where plates is not null
        from truck in fleet.Except(plates)
        select $"{truck} is not a truck of {fleet.Key} that is in service on {day.Facts.Scenario.Date:yyyy-MM-dd}";

    public static bool Carries(Fleet fleet, string material) => fleet.Carries.Count == 0 || fleet.Carries.Contains(material);

    public static bool MayLoad(Fleet fleet, Site site) => string.IsNullOrEmpty(site.Carrier) || site.Carrier == fleet.Carrier;
}
