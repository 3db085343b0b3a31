using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Nights;
using CwPipeline.Nights.Settlement;
using CwPipeline.Nights.Setups;
using Microsoft.Extensions.Logging;

namespace CwPipeline.Ingestion.Intake;

/// <summary>Settles the weighbridge exports that are dropped in the inbox's <c>tickets</c> subfolder.</summary>
internal sealed class TicketInbox(
    SettlementService settlement, SetupRepository setups, ReceiptRepository receipts, NightOptions options, TimeProvider clock,
    ILogger<TicketInbox> log)
    : Inbox(Path.Combine(options.Inbox, "tickets"), setups, receipts, options, clock)
{
    protected override async Task Import(InboxFile file)
    {
        if (file.Length > file.Content.Length)
        {
            throw new BadInputException($"{file.Name}: it is over the limit of {InputLimits.FileMegabytes} MB");
        }

        var problems = new ProblemList();
        var intake = new TicketIntake([new NamedFile(file.Name, file.Content)], By: null) { Receipt = file.Receipt };
        var counts = (await settlement.Settle(intake, problems)).Counts();
        problems.Warnings.ToList().ForEach(log.FeedWarning);
        log.TicketsSettled(file.Name, counts.Paid, counts.Held, counts.Copies);
    }
}
