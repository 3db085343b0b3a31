namespace CwPipeline.Domain.Scenarios;

/// <summary>A real truck. A fleet that has any listed has just those of them that are in service, and its orders go by their plates.</summary>
public sealed record Truck(string Plate, string Fleet)
{
    public string? Driver { get; init; }

    /// <summary>The number on which a dispatcher calls the driver.</summary>
    public string? Phone { get; init; }

    /// <summary>The service dates on which it cannot be used.</summary>
    public IReadOnlyList<DateOnly> OutOfService { get => field ?? []; init; }
}
