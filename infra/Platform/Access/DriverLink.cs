namespace CwPipeline.Platform.Access;

/// <summary>What a driver's link opens: one truck's day. It names no run, so a printed link outlives every replan.</summary>
/// <param name="Generation">How many of the truck's links for that date had been revoked when this one was made.</param>
internal sealed record DriverLink(DateOnly Date, string Truck, int Generation = 0)
{
    /// <summary>Every day number fits in these bits. A token has the generation above them, where a truck's first link has zeros.</summary>
    public const int DateBits = 22;

    public const int MaxGeneration = int.MaxValue >> DateBits;
}
