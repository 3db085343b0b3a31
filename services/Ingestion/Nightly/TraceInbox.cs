using CwPipeline.Platform;
using CwPipeline.Platform.Nights;

namespace CwPipeline.Ingestion.Nightly;

/// <summary>A folder and a chore of its own, so that a long trace never holds up a feed.</summary>
internal sealed class TraceInbox(TraceIntake intake, SetupBook setups, ReceiptBook receipts, PlatformOptions options, TimeProvider clock)
    : Inbox(Path.Combine(options.InboxFolder(), "gps"), setups, receipts, options, clock)
{
    private readonly ReceiptBook receipts = receipts;

    protected override async Task Take(Arrival file)
    {
        if (file.Length == 0)
        {
            throw new BadInputException($"{file.Name}: the file is empty");
        }

        await intake.Receive(file.FullName, file.Name, gps => gps);
        await receipts.Accept(file.Receipt);
    }
}
