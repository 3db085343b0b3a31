using CwPipeline.Core.Gps;
using CwPipeline.Core.Settlement;

namespace CwPipeline.Nights.Settlement;

/// <summary>One service date while a <see cref="LedgerChange"/> works on it.</summary>
/// <param name="Postings">Those that the ledger holds.</param>
internal sealed record OpenDay(DayAccount Account, List<Posting> Postings)
{
    /// <summary>Null until they are needed.</summary>
    public DayTerms? Terms { get; set; }

    /// <summary>Whether its tickets may have been priced by other terms than <see cref="Terms"/>.</summary>
    public bool NeedsPricing { get; set; }

    /// <summary>Whether to make a posting even if no entry changes, since the terms have.</summary>
    public bool HasNewTerms { get; set; }

    /// <summary>The number of its new posting. Null until it is known to need one.</summary>
    public long? Number { get; set; }

    /// <summary>Traces that have come with the change.</summary>
    public IReadOnlyList<SampledTrack> Tracks { get; set; } = [];
}
