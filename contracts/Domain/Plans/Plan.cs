namespace CwPipeline.Domain.Plans;

/// <summary>The orders of every truck for one day. It may violate the rules; <see cref="Checking.PlanChecker"/> checks it.</summary>
public sealed record Plan(IReadOnlyList<Order> Orders);

/// <summary>One leg of one truck: a row of <c>dispatch.csv</c>.</summary>
/// <param name="Leg">Its position in the truck's day, from 1.</param>
/// <param name="Material">Null on an empty leg.</param>
public sealed record Order(
    string Truck, string Fleet, int Leg, string From, string To, DateTimeOffset Depart, DateTimeOffset Arrive, string? Material, double Tonnes);

/// <summary>One truck's whole day, which may be empty.</summary>
public sealed record TruckOrders(string Truck, string Fleet, IReadOnlyList<Order> Orders);
