using System.CommandLine;
using CwPipeline.Core;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Domain;
using CwPipeline.Messages;
using CwPipeline.Nights.Bans;
using CwPipeline.Platform.Runs;

namespace CwPipeline.Host.Commands;

internal sealed class BansCommand : StoreCommand
{
    private readonly Option<DateOnly?> date = CommonOptions.Date();
    private readonly Option<string> hours = new("--hours") { Description = "As in bans.csv. By default, all day.", HelpName = "HH:MM-HH:MM" };
    private readonly Option<string> zone = new("--zone") { Description = "By default, everywhere.", HelpName = "ZONE" };
    private readonly Option<string> fleet = new("--fleet") { Description = "By default, every fleet.", HelpName = "FLEET" };
    private readonly Option<string> power = new("--power") { Description = "By default, both.", HelpName = "diesel|electric" };
    private readonly Option<string> by = new("--by") { Description = "Who decided it. By default, your user name.", HelpName = "NAME" };
    private readonly Argument<int> number = new("NUMBER") { Description = "The ban's number, as cw bans lists it." };

    public BansCommand()
        : base("bans", "List, add and lift bans for single dates, such as smog alerts.")
    {
        (date.Description, date.Required) = ("The service date, on which the shift begins.", true);
        var add = new Command("add", "Add a ban, and wait for the orders that obey it if the date has been planned.")
        {
            date, hours, zone, fleet, power, by,
        };
        var lift = new Command("lift", "Lift a ban, and wait for any new orders.") { number, by };
        add.SetAction(async (args, cancellation) => (int)await Change(
            args, bans => bans.Add(args.GetValue(date)!.Value, Declared(args), By(args)), cancellation));
        lift.SetAction(async (args, cancellation) => (int)await Change(args, bans => bans.Lift(args.GetValue(number), By(args)), cancellation));
        SetStoreAction(this, List);
        Add(SetStoreAction(new Command("list", "List the bans, oldest first."), List));
        Add(add);
        Add(lift);
    }

    private static async Task<ExitCode> List(CommandContext context) => PrintTable(
        context.Output,
        "NUMBER DATE HOURS ZONE FLEET POWER ADDED BY LIFTED BY",
        from entry in await context.Get<BanRepository>().All()
        let text = DeclaredBans.ToText(entry.Added.Ban)
        select new object?[]
        {
            entry.Added.Number, $"{entry.Added.Date:O}", text.Hours ?? "all", text.Zone ?? "all", text.Fleet ?? "all", text.Power ?? "all",
            Time(entry.Added.AddedAt), entry.Added.By, Time(entry.LiftedAt), entry.LiftedBy,
        });

    /// <summary>Ctrl-C leaves the run for the service to finish, since the ban has been accepted.</summary>
    private static async Task<ExitCode> Follow(BanOutcome outcome, Pipeline pipeline, TextWriter output)
    {
        output.WriteLine(outcome.Message);
        if (outcome.FirstStep is { } first)
        {
            await pipeline.Client.Send(first);
        }

        if (outcome.Revision is not { RunId: { } id } revision)
        {
            return outcome.Effect == BanEffect.NotApplied ? ExitCode.Unavailable : ExitCode.Done;
        }

        var run = await pipeline.Client.WaitForEnd(id);
        if (outcome.Effect == BanEffect.Queued || (run.State == RunState.Cancelled && !outcome.IsLift))
        {
            return await Follow(await pipeline.Get<BanService>().Enforce(outcome.Added), pipeline, output);
        }

        return run.Outcome switch
        {
            RunCompleted completed => await RunResults.Present(completed, folder: null, pipeline.Services, output),
            RunFailed failure => throw new UnavailableException($"revision {revision.Revision} has failed: {failure.Reason}"),
            _ => throw new UnavailableException($"revision {revision.Revision} was cancelled; see cw nights"),
        };
    }

    private DeclaredBan Declared(ParseResult args) => new(args.GetValue(hours), args.GetValue(zone), args.GetValue(fleet), args.GetValue(power));

    private string By(ParseResult args) => args.GetValue(by) ?? Environment.UserName;

    private async Task<ExitCode> Change(ParseResult args, Func<BanService, Task<BanOutcome>> change, CancellationToken cancellation)
    {
        var console = args.InvocationConfiguration;
        await using var pipeline = await Pipeline.Start(Store.ReadExisting(args), isVerbose: false, console.Error, cancellation);
        var outcome = await change(pipeline.Get<BanService>());
        outcome.Warnings.ToList().ForEach(warning => console.Error.WriteLine($"warning: {warning.Cause} [{warning.Code}]"));
        return await Follow(outcome, pipeline, console.Output);
    }
}
