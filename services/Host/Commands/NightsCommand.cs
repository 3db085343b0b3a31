using CwPipeline.Nights;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Host.Commands;

internal sealed class NightsCommand : StoreCommand
{
    public NightsCommand()
        : base("nights", "List each service date's feeds, and the run of each.") => SetStoreAction(this, List);

    private static async Task<ExitCode> List(CommandContext context)
    {
        List<object?[]> rows = [];
        foreach (var night in await context.Get<NightRepository>().All())
        {
            var feed = await context.Get<DocumentStore>().Get<Feed>(night.FeedId);
            rows.Add(
                [$"{night.Date:O}", night.Revision, Time(feed.ReceivedAt), $"{feed.Tonnes:0.###}", night.StateName, night.RunId, feed.FileName]);
        }

        return PrintTable(context.Output, "DATE REVISION RECEIVED TONNES STATE RUN FILE", rows);
    }
}
