using CwPipeline.Domain.Checking;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Settlement;

/// <summary>A day's orders beside what its tickets show.</summary>
/// <param name="Forecast">For all the orders. Null if none are known.</param>
/// <param name="Actual">Null until a ticket has come.</param>
/// <param name="Missing">The sites from which fewer loads arrived than were ordered, the worst first.</param>
internal sealed record DayOutcome(DateOnly Date, Haulage? Forecast, Haulage? Actual, int HeldTickets, IReadOnlyList<MissingLoads> Missing)
{
    /// <summary>The share of the ordered loads that have a ticket, from 0 to 1. Null if no orders are known.</summary>
    public double? Completeness { get; init; }

    /// <summary>
    /// The forecast for just the ordered loads that have a ticket, worked out as <see cref="Actual"/> is. Against the whole forecast, a
    /// day would look cleaner for every ticket that is missing.
    /// </summary>
    public Haulage? Comparable { get; init; }

    public static DayOutcome Of(DayTerms terms, DayAccount account)
    {
        var facts = new ScenarioFacts(terms.Day, terms.Roads);
        var ordered = (terms.Orders?.Orders ?? []).Where(order => order.Tonnes > 0).ToList();
        var forecast = terms.Orders is null ? null : PlanPricer.Price(new ResolvedDay(facts, terms.Orders, terms.Scheme));
        var (trips, hasTickets) = (account.Trips().SelectMany(own => own).ToList(), account.Tickets.Count > 0);
        var arrived = trips.ToLookup(trip => trip.Origin(), trip => Tonnes(trip, terms));
        var asOrdered = OrderMatcher.AsOrdered(trips, ordered, terms);
        return new DayOutcome(
            terms.Day.Date,
            forecast is null ? null : Haulage.Of(
                terms, ordered.Select(order => (order.Fleet, order.Tonnes)), forecast.Pollution, Amounts.Cents((decimal)forecast.Subsidy)),
            hasTickets ? Estimate(account, terms, facts) : null,
            account.HeldCount,
            [
                .. ordered.Where(_ => hasTickets).GroupBy(order => order.From)
                    .Select(site => new MissingLoads(
                        site.Key, site.Count(), arrived[site.Key].Count(), Math.Round(site.Sum(order => order.Tonnes), 3),
                        Math.Round(arrived[site.Key].Sum(), 3)))
                    .Where(site => site.ArrivedLoads < site.OrderedLoads).OrderBy(site => site.ArrivedLoads - site.OrderedLoads),
            ])
        {
            Completeness = ordered.Count == 0 ? null : Math.Round((double)asOrdered.Tickets.Count / ordered.Count, 4),
            Comparable = forecast is not null && hasTickets ? Estimate(asOrdered, terms, facts) : null,
        };
    }

    private static Haulage Estimate(DayAccount account, DayTerms terms, ScenarioFacts facts)
    {
        var trips = account.Trips();
        return Haulage.Of(
            terms, trips.SelectMany(own => own).Select(trip => (trip.Fleet!, Tonnes(trip, terms))),
            trips.Sum(own => Pollution([.. own], terms, facts)),
            account.Tickets.Sum(entry => entry.Subsidy()) - account.Charges.Values.Sum(entry => entry.Charge));
    }

    /// <summary>An unpaid ticket's weight may be a slip of the unit, so it counts as at most a payload.</summary>
    private static double Tonnes(TicketEntry trip, DayTerms terms) =>
        Math.Min((double)trip.Ticket.Tonnes, trip.Status == TicketStatus.Paid ? double.MaxValue : terms.Fleets[trip.Fleet!].Payload);

    private static double Pollution(List<TicketEntry> trips, DayTerms terms, ScenarioFacts facts)
    {
        var (fleet, settings) = (terms.Fleets[trips[0].Fleet!], terms.Day.Settings);
        var weighed = trips.ConvertAll(trip => trip with { Ticket = trip.Ticket with { Tonnes = (decimal)Tonnes(trip, terms) } });
        return weighed.Select(trip => (Site: terms.Sites[trip.Ticket.Site], trip.Ticket.Tonnes)).Where(load => load.Site.Kind == SiteKind.Facility)
                .Sum(load => (double)load.Tonnes * load.Site.PollutionPerTonne)
            + TruckRoute.Of(fleet, weighed, terms).Sum(leg => fleet.Power == Power.Diesel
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
