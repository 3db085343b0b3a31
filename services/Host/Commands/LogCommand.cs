using System.CommandLine;
using CwPipeline.Domain;
using CwPipeline.Reporting.Views;

namespace CwPipeline.Host.Commands;

internal sealed class LogCommand : StoreCommand
{
    private readonly Option<DateOnly?> date = CommonOptions.Date();
    private readonly Option<string> by = LogChanges.By();
    private readonly Option<int?> feed =
        new("--feed") { Description = "The revision of a feed to withdraw, in place of NUMBER.", HelpName = "REVISION" };
    private readonly Argument<int?> number =
        new("NUMBER") { Description = "The entry's number, as cw log lists it.", Arity = ArgumentArity.ZeroOrOne };

    public LogCommand()
        : base("log", "List all that has been said of a date, and withdraw what is wrong or over.")
    {
        (date.Description, date.Required, date.Recursive) = ("The service date, on which the shift begins.", true, true);
        Options.Add(date);
        var withdraw = new Command("withdraw", "Withdraw an entry or a feed, and wait for any new orders.") { number, feed, by };
        withdraw.SetAction((args, cancellation) => LogChanges.Run(args, Store, log => (args.GetValue(number), args.GetValue(feed)) switch
        {
            ({ } entry, null) => log.Withdraw(entry, LogChanges.By(args, by), date: args.GetValue(date)),
            (null, { } revision) => log.WithdrawFeed(args.GetValue(date)!.Value, revision, LogChanges.By(args, by)),
            _ => throw new BadInputException("give either an entry's NUMBER or --feed REVISION"),
        }, cancellation));
        SetStoreAction(this, List);
        Add(withdraw);
    }

    private async Task<ExitCode> List(CommandContext context) => PrintTable(
        context.Output,
        "AT NUMBER KIND BY WITHDRAWN WHAT",
        from entry in (await context.Get<DayLog>().Of(context.Args.GetValue(date)!.Value)).Entries
        select new object?[]
        {
            $"{entry.At:yyyy-MM-dd HH:mm}", entry.Kind == "feed" ? $"--feed {entry.Revision}" : entry.Number, entry.Kind, entry.By,
            entry.WithdrawnAt is { } at ? $"{at:HH:mm} {entry.WithdrawnBy}" : null, entry.Text,
        });
}
