using System.CommandLine;
using CwPipeline.Nights.Settlement;
using CwPipeline.Platform.Storage;
using CwPipeline.Reporting.Localization;
using CwPipeline.Reporting.Statements;

namespace CwPipeline.Host.Commands;

internal sealed class PeriodsCommand : StoreCommand
{
    private readonly Option<DateOnly?> until = CommonOptions.Date("--until", "The period's last date.");
    private readonly Option<string> by = CommonOptions.By("Who closes it.");
    private readonly Option<decimal?> confirm = CommonOptions.Money("--confirm", "The subsidy that you have checked. Any other stops the closing.");
    private readonly Option<bool> dryRun = new("--dry-run") { Description = "Show the dates and totals, and close nothing." };

    public PeriodsCommand()
        : base("periods", "List the periods of settlement, and close one.")
    {
        until.Required = true;
        SetStoreAction(this, List);
        Add(SetStoreAction(
            new Command("close", "Close the dates up to one, for good, and put them in the audit trail.") { until, by, confirm, dryRun }, Close));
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
        var (args, isDryRun) = (context.Args, context.Args.GetValue(dryRun));
        var closing = await context.Get<PeriodService>().Close(
            args.GetValue(until)!.Value, args.GetValue(by), new SeenPeriod(Subsidy: args.GetValue(confirm)), isDryRun);
        context.Output.WriteLine(
            $"{(isDryRun ? "This would close" : "Closed")} period {closing.Number}, from {closing.From:O} to {closing.Until:O}: " +
            $"{closing.Total.Loads:N0} loads, and a subsidy of {closing.Total.Subsidy:N2}.");
        foreach (var total in closing.Parties.Where(total => total.FromCity() != 0))
        {
            context.Output.WriteLine(new CashText(Localizer.English, currency: null).Sentence(total.Party, total.FromCity(), closing.DueOn));
        }

        if ((await context.Get<LedgerRepository>().Index()).HeldIn(new DateRange(DateOnly.MinValue, closing.Until)) is > 0 and var held)
        {
            context.Output.WriteLine($"Tickets still held: {held:N0}. Any that are released will be paid in the next period.");
        }

        return ExitCode.Done;
    }
}
