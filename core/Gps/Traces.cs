using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Gps;

/// <summary>Each truck's fixes, as they are read. Only these are kept of a file, never its rows.</summary>
internal sealed class Traces
{
    private readonly NameIndex names = new([]);

    public Dictionary<string, List<Fix>> ByTruck { get; } = [];

    /// <summary>By truck, where a trace says.</summary>
    public Dictionary<string, string> Fleets { get; } = [];

    /// <summary>A bad row is skipped and listed here, since nobody mends a million-row export by hand.</summary>
    public ProblemList Skipped { get; } = new();

    public int Count { get; private set; }

    public int SkippedRows { get; set; }

    public int WithoutPosition { get; private set; }

    public void Add(string truck, string? fleet, DateTimeOffset time, GeoPoint point)
    {
        // What a receiver reports before it has found the satellites.
        if (point == default)
        {
            WithoutPosition++;
            return;
        }

        truck = names.FindOrAdd(truck);
        if (!ByTruck.TryGetValue(truck, out var fixes))
        {
            fixes = ByTruck[truck] = [];
        }

        fixes.Add(new Fix(time, point));
        if (fleet is not null)
        {
            Fleets.TryAdd(truck, fleet);
        }

        if (++Count > InputLimits.TracePoints || ByTruck.Count > InputLimits.TraceTrucks)
        {
            throw new BadInputException(
                $"the traces are over the limit of {InputLimits.TracePoints:N0} points and {InputLimits.TraceTrucks:N0} trucks");
        }
    }
}
