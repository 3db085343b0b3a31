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

    /// <param name="daysLater">Moves the whole plan to a later date.</param>
    public IEnumerable<SimulatedTicket> Tickets(Plan plan, int daysLater = 0)
    {
        var payloads = city.Fleets.ToDictionary(fleet => fleet.Id, fleet => fleet.Payload);
        foreach (var load in plan.Orders.Where(order => order.Tonnes > 0))
        {
            var time = load.Arrive.AddDays(daysLater).AddSeconds(random.Next(-180, 360));
            var sound = new SimulatedTicket(NextNumber(), load, load.Truck, load.To, time, Weigh(payloads[load.Fleet], 0.8, 1.09), null);
            var fault = (int)(random.NextDouble() / FaultRate);
            yield return fault == 0 ? sound with { Tonnes = Weigh(payloads[load.Fleet], 1.11, 1.6), Fault = "overweight" } : sound;
            if (Planted(fault, sound) is { } planted)
            {
                yield return planted;
            }
        }
    }

    private SimulatedTicket? Planted(int fault, SimulatedTicket sound) => fault switch
    {
        1 => sound with { Fault = "duplicate" },
        2 => sound with { Time = sound.Time.AddMinutes(random.Next(30, 120)), Fault = "duplicate" },
        3 => sound with { Number = NextNumber(), Time = sound.Time.AddSeconds(random.Next(1, 180)), Fault = "duplicate" },
        4 => sound with { Number = NextNumber(), Truck = $"川Z{random.Next(100_000):00000}", Fault = "unknown-truck" },
        5 when FarthestFacility(sound) is { } far =>
            sound with { Number = NextNumber(), Site = far.Id, Time = sound.Time.AddSeconds(random.Next(20, 90)), Fault = "impossible-trip" },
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
    public string Row => string.Create(
        CultureInfo.InvariantCulture, $"{Number},{Truck},{Site},{Time:yyyy-MM-ddTHH:mm:sszzz},{Tonnes},{Load.From},{Load.Material}");
}
