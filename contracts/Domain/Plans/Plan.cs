namespace CwPipeline.Domain.Plans;

/// <summary>Every truck's day. Nothing says that it is valid until the checker has seen it.</summary>
public sealed record Plan(IReadOnlyList<Order> Orders);

/// <summary>One leg of one truck: a row of <c>dispatch.csv</c>.</summary>
/// <param name="Leg">Its place in the truck's day, from 1.</param>
/// <param name="Material">Null on an empty leg.</param>
public sealed record Order(
    string Truck, string Fleet, int Leg, string From, string To, DateTimeOffset Depart, DateTimeOffset Arrive, string? Material, double Tonnes);
