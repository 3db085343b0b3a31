using CwPipeline.Nights.Approval;

namespace CwPipeline.Reporting.Tariffs;

/// <summary>When a tariff's notice was issued, and for which dates it holds.</summary>
/// <param name="Issued">The date of the approval, in the city.</param>
internal sealed record NoticeDates(DateOnly Issued, DateOnly InForceFrom)
{
    public Replacement? ReplacedBy { get; init; }

    public bool IsSuperseded { get; init; }
}
