namespace CwPipeline.Domain.Plans;

/// <summary>All that fee design needs to know of a plan. Its profit under any scheme follows from these figures.</summary>
/// <param name="LoadedKm">By fleet.</param>
public sealed record Footprint(
    double ProfitAtMarket,
    double Pollution,
    double UnservedTonnes,
    IReadOnlyList<Delivery> Deliveries,
    IReadOnlyDictionary<string, double> LoadedKm);

/// <summary>The tonnes that pay one fee.</summary>
public sealed record Delivery(string Facility, string Fleet, string Material, double Tonnes);
