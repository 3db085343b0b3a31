using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Nights.Bans;

/// <summary>A ban that a person added for one service date, such as a smog alert.</summary>
/// <param name="Number">From 1, over all dates.</param>
/// <param name="By">Null if nobody was named, as is possible until access is set up.</param>
internal sealed record AddedBan(int Number, DateOnly Date, Ban Ban, string? By, DateTimeOffset AddedAt);

/// <summary>The added bans that one run obeys. The run's request names this document, so its audit record covers them.</summary>
internal sealed record NightBans(IReadOnlyList<AddedBan> Bans);

/// <summary>A row of the bans table.</summary>
internal sealed record BanEntry(AddedBan Added, DateTimeOffset? LiftedAt, string? LiftedBy);
