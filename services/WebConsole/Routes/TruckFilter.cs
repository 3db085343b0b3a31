using System.ComponentModel;
using CwPipeline.Reporting.Views;
using Microsoft.AspNetCore.Mvc;

namespace CwPipeline.WebConsole.Routes;

/// <summary>The query parameters that filter trucks. A truck must match all that are given.</summary>
internal readonly record struct TruckFilter(
    [property: FromQuery(Name = "truck"), Description("A truck's whole name.")] string? Truck,
    [property: FromQuery(Name = "search"), Description("Part of the name of a truck, its driver, or a site that it visits.")] string? Search,
    [property: FromQuery(Name = "fleet")] string? Fleet,
    [property: FromQuery(Name = "site"), Description("A site that it visits.")] string? Site,
    [property: FromQuery(Name = "material")] string? Material,
    [property: FromQuery(Name = "changed"), Description("Whether the last replan changed its orders.")] bool? IsChanged)
{
    public IEnumerable<TruckDay> Apply(DispatchSchedule schedule)
    {
        var (filter, searchText) = (this, Search?.Trim() ?? "");
        var sites = schedule.Day.Scenario.Sites.Select(site => site.Id).Where(site => Matches(schedule.Label(site))).ToHashSet();
        return schedule.Trucks.Where(truck =>
            (filter.Truck ?? truck.Truck) == truck.Truck
            && (filter.Fleet ?? truck.Fleet) == truck.Fleet
            && (filter.IsChanged is not { } isChanged || isChanged == truck.Change.HasValue)
            && (filter.Site is null || truck.Legs.Any(leg => leg.To == filter.Site))
            && (filter.Material is null || truck.Legs.Any(leg => leg.Material == filter.Material))
            && (Matches(truck.Truck) || (truck.Driver is { } driver && Matches(driver))
                || truck.Legs.Any(leg => !leg.GoesHome && sites.Contains(leg.To))));

        bool Matches(string name) => name.Contains(searchText, StringComparison.OrdinalIgnoreCase);
    }
}
