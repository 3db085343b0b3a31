using CwPipeline.Core.Inputs;
using CwPipeline.Domain;
using CwPipeline.Nights;
using CwPipeline.Nights.Setups;

namespace CwPipeline.Ingestion.Intake;

/// <summary>Imports the demand feeds that are dropped in the inbox folder.</summary>
internal sealed class FeedInbox(FeedIntake intake, SetupRepository setups, ReceiptRepository receipts, NightOptions options, TimeProvider clock)
    : Inbox(options.Inbox, setups, receipts, options, clock)
{
    protected override Task Import(InboxFile file) =>
        !InputFiles.HasTableExtension(file.Name) ? throw new BadInputException($"{file.Name}: a feed must be CSV or a workbook; traces go in gps")
        : file.Length > file.Content.Length ? throw new BadInputException($"{file.Name}: it is over the limit of {InputLimits.FileMegabytes} MB")
        : intake.Receive(new NamedFile(file.Name, file.Content), new FeedSender(file.Receipt));
}
