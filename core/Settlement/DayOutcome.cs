using CwPipeline.Domain.Checking;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Settlement;

/// <summary>A day's orders beside what its tickets show.</summary>
/// <param name="Forecast">Null if no orders are known.</param>
/// <param name="Actual">Null until a ticket has come.</param>
/// <param name="Missing">The sites from which fewer loads arrived than were ordered, the worst first.</param>
internal sealed record DayOutcome(DateOnly Date, Haulage? Forecast, Haulage? Actual, int HeldTickets, IReadOnlyList<MissingLoads> Missing)
{
    public static DayOutcome Of(DayTerms terms, DayAccount account)
    {
        var facts = new ScenarioFacts(terms.Day, terms.Roads);
        var ordered = (terms.Orders?.Orders ?? []).Where(order => order.Tonnes > 0).ToList();
        var forecast = terms.Orders is null ? null : PlanPricer.Price(new ResolvedDay(facts, terms.Orders, terms.Scheme));
        var trips = account.Trips();
        var arrived = trips.SelectMany(own => own).ToLookup(trip => trip.Origin(), trip => (double)trip.Ticket.Tonnes);
        return new DayOutcome(
            terms.Day.Date,
            forecast is null ? null : Haulage.Of(terms, ordered.Select(order => (order.Fleet, order.Tonnes)), forecast.Pollution, Money(forecast)),
            account.Tickets.Count == 0 ? null : Haulage.Of(
                terms, trips.SelectMany(own => own).Select(trip => (trip.Fleet!, (double)trip.Ticket.Tonnes)),
                trips.Sum(own => Pollution([.. own], terms, facts)),
                account.Tickets.Values.Sum(entry => entry.Subsidy()) - account.Charges.Values.Sum(entry => entry.Charge)),
            account.HeldCount,
            [
                .. ordered.Where(_ => account.Tickets.Count > 0).GroupBy(order => order.From)
                    .Select(site => new MissingLoads(
                        site.Key, site.Count(), arrived[site.Key].Count(), Math.Round(site.Sum(order => order.Tonnes), 3),
                        Math.Round(arrived[site.Key].Sum(), 3)))
                    .Where(site => site.ArrivedLoads < site.OrderedLoads).OrderBy(site => site.ArrivedLoads - site.OrderedLoads),
            ]);

        static decimal Money(PlanFigures figures) => Amounts.Cents((decimal)figures.Subsidy);
    }

    private static double Pollution(List<TicketEntry> trips, DayTerms terms, ScenarioFacts facts)
    {
        var (fleet, settings) = (terms.Fleets[trips[0].Fleet!], terms.Day.Settings);
        return trips.Select(trip => (Site: terms.Sites[trip.Ticket.Site], trip.Ticket.Tonnes)).Where(load => load.Site.Kind == SiteKind.Facility)
                .Sum(load => (double)load.Tonnes * load.Site.PollutionPerTonne)
            + TruckRoute.Of(fleet, trips, terms).Sum(leg => fleet.Power == Power.Diesel
                ? settings.Emissions.DieselLitres(leg.Road.Km, fleet.EmptyWeight + (double)leg.Tonnes, Speed(leg))
                : settings.PollutionPerKwh * leg.Road.Km * (leg.Tonnes > 0 ? fleet.KwhPerKmLoaded : fleet.KwhPerKmEmpty));

        double Speed(RouteLeg leg) => facts.Travel.At(leg.Road, (long)(facts.MinuteAt(leg.Around) - (leg.Road.Minutes ?? 0))).SpeedKmh;
    }
}

/// <param name="ElectricShare">Of the tonnes, from 0 to 1.</param>
internal sealed record Haulage(double Tonnes, double ElectricShare, double Pollution, decimal Subsidy)
{
    public static Haulage Of(DayTerms terms, IEnumerable<(string Fleet, double Tonnes)> loads, double pollution, decimal subsidy)
    {
        var byPower = loads.ToLookup(load => terms.Fleets.GetValueOrDefault(load.Fleet)?.Power == Power.Electric, load => load.Tonnes);
        var (electric, all) = (byPower[true].Sum(), byPower[true].Sum() + byPower[false].Sum());
        return new Haulage(Math.Round(all, 3), all > 0 ? Math.Round(electric / all, 4) : 0, Math.Round(pollution, 2), subsidy);
    }
}

internal sealed record MissingLoads(string Site, int OrderedLoads, int ArrivedLoads, double OrderedTonnes, double ArrivedTonnes);
