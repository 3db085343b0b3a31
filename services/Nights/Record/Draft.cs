using CwPipeline.Core;

namespace CwPipeline.Nights.Record;

/// <summary>What a person asks of a date that has orders.</summary>
internal sealed record DayChange(ReplanRequest Request, string? By)
{
    /// <summary>Set if the request comes from one carrier, which may only report its own breakdowns.</summary>
    public string? Carrier { get; init; }

    /// <summary>A corrected feed whose file is stored, but which has not joined the record.</summary>
    public Feed? Feed { get; init; }

    /// <summary>The revision whose feed is withdrawn.</summary>
    public int? WithdrawnFeed { get; init; }

    /// <summary>No change but what the record holds already, from now.</summary>
    public static DayChange None(string? by) => new(new ReplanRequest(ReplanRequest.Now), by);
}

/// <summary>A checked change of a date's record. It joins the record in the transaction that starts its revision.</summary>
/// <param name="Stamp">The <see cref="DayRecord.Stamp"/> that it was checked against.</param>
/// <param name="At">From when its orders differ.</param>
/// <param name="Added">They have no numbers yet.</param>
internal sealed record Draft(string Stamp, DateTimeOffset At, string? By, IReadOnlyList<Fact> Added, IReadOnlyList<int> Withdrawn, Feed? Feed);
