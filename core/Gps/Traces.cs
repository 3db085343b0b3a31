using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Gps;

/// <summary>Collects each truck's fixes as files are read. The rows themselves are not kept, to save memory.</summary>
internal sealed class Traces
{
    private readonly NameIndex names = new([]);

    public Dictionary<string, List<Fix>> ByTruck { get; } = [];

    /// <summary>Each truck's fleet, for traces that have a fleet column.</summary>
    public Dictionary<string, string> Fleets { get; } = [];

    /// <summary>The problems of skipped rows. A bad row is not fatal, since nobody corrects a million-row export by hand.</summary>
    public ProblemList Skipped { get; } = new();

    public int Count { get; private set; }

    public int SkippedRows { get; set; }

    public int WithoutPosition { get; private set; }

    /// <summary>The points that the tracker itself marked as invalid or imprecise.</summary>
    public int MarkedBad { get; set; }

    /// <summary>The points that only repeat a position from long before.</summary>
    public int Stale { get; set; }

    /// <summary>The rows that were understood, whether or not their points are used.</summary>
    public int RowsRead => Count + WithoutPosition + MarkedBad + Stale;

    /// <summary>What was passed over or assumed in whole files.</summary>
    public ProblemList Warnings { get; } = new();

    public void Add(string truck, string? fleet, DateTimeOffset time, GeoPoint point)
    {
        // A receiver reports 0,0 until it has found the satellites.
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
