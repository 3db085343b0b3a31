using System.CommandLine;
using CwPipeline.Core;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Nights.Record;

namespace CwPipeline.Host.Commands;

internal sealed class BansCommand : StoreCommand
{
    private readonly Option<DateOnly?> date = CommonOptions.Date();
    private readonly Option<string> hours = new("--hours") { Description = "As in bans.csv. By default, all day.", HelpName = "HH:MM-HH:MM" };
    private readonly Option<string> zone = new("--zone") { Description = "By default, everywhere.", HelpName = "ZONE" };
    private readonly Option<string> fleet = new("--fleet") { Description = "By default, every fleet.", HelpName = "FLEET" };
    private readonly Option<string> power = new("--power") { Description = "By default, both.", HelpName = "diesel|electric" };
    private readonly Option<string> by = LogChanges.By();
    private readonly Argument<int> number = new("NUMBER") { Description = "The ban's number, as cw bans lists it." };

    public BansCommand()
        : base("bans", "List, add and lift bans for single dates, such as smog alerts.")
    {
        (date.Description, date.Required) = ("The calendar day of its hours.", true);
        var add = new Command("add", "Add a ban, and wait for the orders that obey it if the date has been planned.")
        {
            date, hours, zone, fleet, power, by,
        };
        var lift = new Command("lift", "Lift a ban, and wait for any new orders.") { number, by };
        add.SetAction((args, cancellation) =>
            LogChanges.Run(args, Store, log => log.AddBan(args.GetValue(date)!.Value, Declared(args), LogChanges.By(args, by)), cancellation));
        lift.SetAction((args, cancellation) =>
            LogChanges.Run(args, Store, log => log.Withdraw(args.GetValue(number), LogChanges.By(args, by), isBan: true), cancellation));
        SetStoreAction(this, List);
        Add(SetStoreAction(new Command("list", "List the bans, oldest first."), List));
        Add(add);
        Add(lift);
    }

    private static async Task<ExitCode> List(CommandContext context) => PrintTable(
        context.Output,
        "NUMBER DATE HOURS ZONE FLEET POWER ADDED BY LIFTED BY",
        from entry in await context.Get<FactRepository>().Bans()
        let text = DeclaredBans.ToText(entry.Fact.Ban!)
        select new object?[]
        {
            entry.Fact.Number, $"{entry.Fact.Date:O}", text.Hours ?? "all", text.Zone ?? "all", text.Fleet ?? "all", text.Power ?? "all",
            Time(entry.Fact.AddedAt), entry.Fact.By, Time(entry.WithdrawnAt), entry.WithdrawnBy,
        });

    private DeclaredBan Declared(ParseResult args) => new(args.GetValue(hours), args.GetValue(zone), args.GetValue(fleet), args.GetValue(power));
}
