using System.Globalization;
using CwPipeline.Domain.Geography;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Benchmarks;

/// <summary>Simulates the weighbridge tickets of trucks that follow a plan, with noisy times and weights, and plants false ones among them.</summary>
internal sealed class TicketSimulator(Scenario city, int seed)
{
    public const string Header = "ticket,truck,site,time,net_t,from,material";

    private readonly Random random = new(seed);
    private int lastNumber;

    /// <summary>The share of loads that get each kind of fault.</summary>
    public double FaultRate { get; init; } = 0.01;

    /// <summary>The standard deviation of a leg's driving time, as a share of its mean.</summary>
    public double DrivingSpread { get; init; } = 0.2;

    /// <param name="daysLater">Moves the whole plan to a later date.</param>
    public IEnumerable<SimulatedTicket> Tickets(Plan plan, int daysLater = 0)
    {
        var payloads = city.Fleets.ToDictionary(fleet => fleet.Id, fleet => fleet.Payload);
        foreach (var (load, arrival) in Arrivals(plan))
        {
            var time = arrival.AddDays(daysLater).AddSeconds(random.Next(-180, 360));
            var sound = new SimulatedTicket(NextNumber(), load, load.Truck, load.To, time, Weigh(payloads[load.Fleet], 0.8, 1.09), null);
            var fault = (int)Math.Min(random.NextDouble() / FaultRate, int.MaxValue);
            yield return fault == 0 ? sound with { Tonnes = Weigh(payloads[load.Fleet], 1.11, 1.6), Fault = "overweight" } : sound;
            if (Planted(fault, sound) is { } planted)
            {
                yield return planted;
            }
        }
    }

    /// <summary>A driver never leaves before his orders, and carries any delay on to his next leg.</summary>
    private IEnumerable<(Order Load, DateTimeOffset Arrival)> Arrivals(Plan plan)
    {
        foreach (var legs in plan.Orders.GroupBy(order => order.Truck))
        {
            var delay = TimeSpan.Zero;
            foreach (var leg in legs)
            {
                delay = (delay > TimeSpan.Zero ? delay : TimeSpan.Zero) + (leg.Arrive - leg.Depart) * (Lognormal(DrivingSpread) - 1);
                if (leg.Tonnes > 0)
                {
                    yield return (leg, leg.Arrive + delay);
                }
            }
        }
    }

    /// <summary>With a mean of 1, by the Box-Muller transform.</summary>
    private double Lognormal(double spread)
    {
        var sigma = Math.Sqrt(Math.Log(1 + spread * spread));
        return Math.Exp(sigma * Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble()) - sigma * sigma / 2);
    }

    private SimulatedTicket? Planted(int fault, SimulatedTicket sound) => fault switch
    {
        1 => sound with { Fault = "duplicate" },
        2 => sound with { Time = sound.Time.AddMinutes(random.Next(30, 120)), Fault = "duplicate" },
        3 => sound with { Number = NextNumber(), Time = sound.Time.AddSeconds(random.Next(1, 180)), Fault = "duplicate" },
        4 => sound with { Number = NextNumber(), Truck = $"川Z{random.Next(100_000):00000}", Fault = "unknown-truck" },
        5 when FarthestFacility(sound) is { } far =>
            sound with { Number = NextNumber(), Site = far.Id, Time = sound.Time.AddSeconds(random.Next(20, 90)), Fault = "impossible-trip" },
        6 => sound with { Number = NextNumber(), Time = sound.Time.AddYears(36), Fault = "bad-time" },
        7 => sound with { Number = NextNumber(), Time = sound.Time.AddMinutes(random.Next(-20, 20)), Tonnes = 0, Fault = "incomplete" },
        _ => null,
    };

    private Site? FarthestFacility(SimulatedTicket ticket)
    {
        var here = city.Sites.First(site => site.Id == ticket.Site).Location!.Value;
        return city.Sites.Where(site => site.Id != ticket.Site && site.Treats(ticket.Load.Material!))
            .MaxBy(site => Earth.Km(here, site.Location!.Value));
    }

    /// <summary>Scales show steps of 20 kg.</summary>
    private decimal Weigh(double payload, double least, double most) =>
        (decimal)Math.Round(50 * payload * double.Lerp(least, most, random.NextDouble())) / 50;

    private string NextNumber() => $"W{seed}-{++lastNumber:0000000}";
}

/// <param name="Fault">The reason for which it should be held, if it is false.</param>
internal sealed record SimulatedTicket(string Number, Order Load, string Truck, string Site, DateTimeOffset Time, decimal Tonnes, string? Fault)
{
    public bool NamesOrigin { get; init; } = true;

    public string Row => string.Create(
        CultureInfo.InvariantCulture,
        $"{Number},{Truck},{Site},{Time:yyyy-MM-ddTHH:mm:sszzz},{Tonnes},{(NamesOrigin ? Load.From : "")},{Load.Material}");
}
