namespace CwPipeline.Nights.Tariffs;

/// <summary>The feeds that a proposed tariff is designed on, one for each date.</summary>
internal sealed record FeedList(IReadOnlyList<ListedFeed> Feeds);

/// <param name="SetupId">The setup that was current when the feed came.</param>
internal sealed record ListedFeed(string FeedId, string SetupId);
