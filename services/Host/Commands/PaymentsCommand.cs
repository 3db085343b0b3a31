using System.CommandLine;
using CwPipeline.Domain;
using CwPipeline.Nights.Settlement;
using CwPipeline.Platform.Storage;
using CwPipeline.Reporting.Localization;
using CwPipeline.Reporting.Statements;

namespace CwPipeline.Host.Commands;

internal sealed class PaymentsCommand : StoreCommand
{
    private static readonly CashText Cash = new(Localizer.English, currency: null);

    private readonly Option<int> period = new("--period") { Description = "The closed period's number.", HelpName = "N", Required = true };
    private readonly Option<string> facility = new("--facility") { Description = "The facility's id.", HelpName = "SITE" };
    private readonly Option<decimal?> amount = CommonOptions.Money("--amount", "What was paid, whoever paid it. It may be a part.");
    private readonly Option<DateOnly?> paidOn = CommonOptions.Date("--on", "When it was paid. By default, today.");
    private readonly Option<string> reference = new("--reference") { Description = "The bank's, or your own.", HelpName = "TEXT", Required = true };
    private readonly Option<string> by = CommonOptions.By("Who records it."), reason = CommonOptions.Reason();
    private readonly Argument<int> payment = new("PAYMENT") { Description = "Its number, as listed." };

    private readonly Option<string> carrier = new("--carrier")
    {
        Description = "The carrier's name. Leave it out, with --facility, for the fleets that name none.",
        HelpName = "NAME",
    };

    public PaymentsCommand()
        : base("payments", "List who owes whom for the closed periods, and record what has been paid.")
    {
        amount.Required = true;
        SetStoreAction(this, List);
        Add(SetStoreAction(
            new Command("record", "Record a payment to or from the city.") { period, carrier, facility, amount, paidOn, reference, by }, Record));
        Add(SetStoreAction(new Command("withdraw", "Take back a payment that was recorded by mistake.") { payment, by, reason }, Withdraw));
    }

    private static async Task<ExitCode> List(CommandContext context) => PrintTable(
        context.Output,
        "PERIOD PAYER PAYEE AMOUNT DUE OUTSTANDING PAYMENTS",
        from balance in await context.Get<PaymentService>().Balances()
        let debt = Debt.Of(null, balance.Party, balance.FromCity)
        where debt.Amount > 0
        select new object?[]
        {
            balance.Period, Cash.Name(debt.Payer), Cash.Name(debt.Payee), $"{debt.Amount:0.00}", Sql.Key(balance.DueOn),
            $"{Math.Abs(balance.Outstanding):0.00}", balance.Payments is [] ? null : string.Join(", ", balance.Payments.Select(each => each.Number)),
        });

    private async Task<ExitCode> Record(CommandContext context)
    {
        var args = context.Args;
        var party = args.GetValue(facility) is not { } site ? new Party(PartyKind.Carrier, args.GetValue(carrier) ?? "")
            : args.GetValue(carrier) is null ? new Party(PartyKind.Facility, site)
            : throw new BadInputException("give either --carrier or --facility; fees between the two do not pass through the city");
        var balance = await context.Get<PaymentService>().Record(
            args.GetValue(period), party, args.GetValue(amount)!.Value, args.GetValue(paidOn), args.GetValue(reference), args.GetValue(by));
        var debt = Debt.Of(null, party, balance.Payments[^1].FromCity);
        context.Output.WriteLine(
            $"Payment {balance.Payments[^1].Number}: {debt.Amount:N2}. Payer: {Cash.Name(debt.Payer)}. Payee: {Cash.Name(debt.Payee)}. " +
            $"{Cash.Progress(balance)}");
        return ExitCode.Done;
    }

    private async Task<ExitCode> Withdraw(CommandContext context)
    {
        var (args, number) = (context.Args, context.Args.GetValue(payment));
        var balance = await context.Get<PaymentService>().Withdraw(number, args.GetValue(by), args.GetValue(reason));
        context.Output.WriteLine($"Payment {number} is withdrawn. {Cash.Progress(balance)}");
        return ExitCode.Done;
    }
}
