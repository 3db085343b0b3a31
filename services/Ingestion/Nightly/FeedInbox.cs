using CwPipeline.Platform;
using CwPipeline.Platform.Files;
using CwPipeline.Platform.Nights;

namespace CwPipeline.Ingestion.Nightly;

internal sealed class FeedInbox(FeedIntake intake, SetupBook setups, ReceiptBook receipts, PlatformOptions options, TimeProvider clock)
    : Inbox(options.InboxFolder(), setups, receipts, options, clock)
{
    protected override Task Take(Arrival file) =>
        !InputFiles.HasTableEnding(file.Name) ? throw new BadInputException($"{file.Name}: a feed must be a CSV, TSV or xlsx file; traces go in gps")
        : file.Length > file.Start.Length ? throw new BadInputException($"{file.Name}: it is over the limit of {InputLimits.FileMegabytes} MB")
        : intake.Receive(new NamedFile(file.Name, file.Start), file.Receipt);
}
