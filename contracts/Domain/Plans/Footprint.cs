namespace CwPipeline.Domain.Plans;

/// <summary>The totals of a plan that fee design needs. They are enough to compute its profit under any scheme.</summary>
/// <param name="ProfitAtMarket">Its profit at the market fees, with no bonuses or charges.</param>
/// <param name="LoadedKm">Kilometres driven with a load, by fleet id.</param>
public sealed record Footprint(
    double ProfitAtMarket,
    double Pollution,
    double UnservedTonnes,
    IReadOnlyList<Delivery> Deliveries,
    IReadOnlyDictionary<string, double> LoadedKm)
{
    /// <summary>The totals of each fleet that drives, by its id.</summary>
    public IReadOnlyDictionary<string, FleetFootprint> Fleets { get => field ?? new Dictionary<string, FleetFootprint>(); init; }
}

/// <summary>One fleet's part of a <see cref="Footprint"/>.</summary>
/// <param name="Km">Loaded and empty, without the depot legs that the paper's rules make free.</param>
public sealed record FleetFootprint(double ProfitAtMarket, double Km);

/// <summary>The tonnes of one material that one fleet delivers to one facility. They all pay the same fee.</summary>
public sealed record Delivery(string Facility, string Fleet, string Material, double Tonnes);
