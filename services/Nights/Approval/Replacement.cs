namespace CwPipeline.Nights.Approval;

/// <summary>The tariff or nightly scheme that takes over from an approved one.</summary>
/// <param name="From">Its first date. If that is the earlier one's first date too, the earlier one never comes into force.</param>
internal sealed record Replacement(DateOnly From, Guid RunId, bool IsTariff)
{
    /// <summary>The last date of the scheme that it replaces. Null if that one has none.</summary>
    public DateOnly? LastDateOf(DateOnly? inForceFrom) => From > inForceFrom ? From.AddDays(-1) : null;

    /// <summary>Whether the scheme that it replaces has no date left.</summary>
    public bool HasSuperseded(DateOnly? inForceFrom, DateOnly today) => From <= today || From <= inForceFrom;
}
