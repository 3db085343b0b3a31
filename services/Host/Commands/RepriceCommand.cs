using System.CommandLine;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Core.Settlement;
using CwPipeline.Domain;
using CwPipeline.Nights.Settlement;

namespace CwPipeline.Host.Commands;

internal sealed class RepriceCommand : StoreCommand
{
    private readonly Option<DateOnly?> from = CommonOptions.Date("--from", "The first service date.");
    private readonly Option<DateOnly?> until = CommonOptions.Date("--until", "The last service date. By default, the first.");
    private readonly Option<string> fees = CommonOptions.Fees();
    private readonly Option<DateOnly?> schemeOf = CommonOptions.Date("--scheme-of", "Take the scheme of this date.");
    private readonly Option<decimal?> confirm =
        CommonOptions.Money("--confirm", "The change in subsidy that was shown. Without it, nothing is recorded.");
    private readonly Option<string> by = CommonOptions.By("Who decides."), reason = CommonOptions.Reason();

    private readonly Option<string> scenario = new("--scenario")
    {
        Description = "A folder whose market fees, roads and settings replace those that the dates were settled on.",
        HelpName = "SCENARIO",
    };

    public RepriceCommand()
        : base("reprice", "Price settled dates by another scheme. It shows the sum first, and goes into the audit trail.")
    {
        (from.Required, by.Required, reason.Required) = (true, false, false);
        fees.Description = "A fees.csv, read with any bonuses.csv and charges.csv beside it. By default, each date's scheme in force.";
        Array.ForEach<Option>([from, until, fees, schemeOf, scenario, confirm, by, reason], Options.Add);
        SetStoreAction(this, Run);
    }

    private async Task<ExitCode> Run(CommandContext context)
    {
        var (args, output, service) = (context.Args, context.Output, context.Get<RepricingService>());
        var given = args.GetValue(scenario) is { } folder ? SettlementInputs.ReadScenario(folder, new ProblemList()) : null;
        var order = new RepricingOrder(DateRange.Of(args.GetValue(from), args.GetValue(until) ?? args.GetValue(from)))
        {
            Scheme = args.GetValue(fees) is { } path ? day => SettlementInputs.ReadScheme(path, day, [day], new ProblemList()) : null,
            SchemeOf = args.GetValue(schemeOf),
            Scenario = given,
        };
        var confirmed = order is { Scheme: not null, SchemeOf: not null }
            ? throw new BadInputException("give either --fees or --scheme-of")
            : args.GetValue(confirm);
        var repricing = await (confirmed is { } sum ? service.Record(order, sum, args.GetValue(by), args.GetValue(reason)) : service.Preview(order));
        if (repricing.Dates == 0)
        {
            output.WriteLine("These dates have those terms already, so there is nothing to reprice.");
            return ExitCode.Done;
        }

        PrintTable(output, "KIND NAME FEES FROM-CITY", repricing.Parties.Select(total => new object?[]
        {
            Codes.Of(total.Party.Kind), total.Party.Name is "" ? null : total.Party.Name,
            $"{total.Amounts.Fees:+0.00;-0.00}", $"{total.FromCity():+0.00;-0.00}",
        }));
        output.WriteLine($"Dates: {repricing.Dates:N0}. Tickets: {repricing.Tickets:N0}. " +
            $"The subsidy {(confirmed is null ? "would change" : "changes")} by {repricing.Change.Subsidy:N2}." +
            (repricing.Late ? " For dates that are closed, the difference goes into the open period." : ""));
        output.WriteLine(confirmed is null
            ? $"Nothing was recorded. To reprice, run this again with --confirm {repricing.Change.Subsidy:0.00} --by NAME --reason TEXT."
            : "The repricing is in the audit trail.");
        return ExitCode.Done;
    }
}
