using System.CommandLine;
using CwPipeline.Nights.Settlement;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Host.Commands;

internal sealed class PeriodsCommand : StoreCommand
{
    private readonly Option<DateOnly?> until = CommonOptions.Date("--until", "The period's last date.");
    private readonly Option<string> by = new("--by") { Description = "Who closes it.", HelpName = "NAME", Required = true };

    public PeriodsCommand()
        : base("periods", "List the periods of settlement, and close one.")
    {
        until.Required = true;
        SetStoreAction(this, List);
        Add(SetStoreAction(new Command("close", "Close the dates up to one, for good, and put them in the audit trail.") { until, by }, Close));
    }

    private static async Task<ExitCode> List(CommandContext context) => PrintTable(
        context.Output,
        "PERIOD FROM UNTIL LOADS SUBSIDY CLOSED-BY",
        (await context.Get<PeriodService>().All()).Select(period => new object?[]
        {
            period.Number, Sql.Key(period.From), Sql.Key(period.Until), period.Total.Loads, $"{period.Total.Subsidy:0.00}", period.ClosedBy,
        }));

    private async Task<ExitCode> Close(CommandContext context)
    {
        var closing = await context.Get<PeriodService>().Close(context.Args.GetValue(until)!.Value, context.Args.GetValue(by));
        context.Output.WriteLine($"Closed period {closing.Number}, from {closing.From:O} to {closing.Until:O}: " +
            $"{closing.Total.Loads:N0} loads, and a subsidy of {closing.Total.Subsidy:N2}.");
        if ((await context.Get<LedgerRepository>().Index()).HeldIn(new DateRange(DateOnly.MinValue, closing.Until)) is > 0 and var held)
        {
            context.Output.WriteLine($"Tickets still held: {held:N0}. Any that are released will be paid in the next period.");
        }

        return ExitCode.Done;
    }
}
