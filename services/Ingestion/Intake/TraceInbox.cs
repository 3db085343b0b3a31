using CwPipeline.Core.Gps;
using CwPipeline.Domain;
using CwPipeline.Nights;
using CwPipeline.Nights.Setups;

namespace CwPipeline.Ingestion.Intake;

/// <summary>Imports GPS traces from the inbox's <c>gps</c> subfolder. It is a separate job, so that a long trace never delays a feed.</summary>
internal sealed class TraceInbox(TraceIntake intake, SetupRepository setups, ReceiptRepository receipts, NightOptions options, TimeProvider clock)
    : Inbox(Path.Combine(options.Inbox, "gps"), setups, receipts, options, clock)
{
    private readonly ReceiptRepository receipts = receipts;

    protected override async Task Import(InboxFile file)
    {
        if (file.Length == 0)
        {
            throw new BadInputException($"{file.Name}: the file is empty");
        }

        await intake.Receive(file.FullName, file.Name, new TraceOptions());
        await receipts.Accept(file.Receipt);
    }
}
