using System.CommandLine;
using CwPipeline.Domain;
using CwPipeline.Platform.Alerts;

namespace CwPipeline.Host.Commands;

internal sealed class AlertsCommand : StoreCommand
{
    private readonly Option<bool> all = new("--all") { Description = "Also list those that have been cleared." };
    private readonly Argument<string> id = new("ID");

    public AlertsCommand()
        : base("alerts", "List what needs a person's attention.")
    {
        Add(all);
        SetStoreAction(this, List);
        Add(SetStoreAction(new Command("clear", "Mark an alert as dealt with.") { id }, Clear));
    }

    private async Task<ExitCode> List(CommandContext context)
    {
        var alerts = (await context.Get<AlertRepository>().All()).FindAll(alert => alert.ClearedAt is null || context.Args.GetValue(all));
        foreach (var alert in alerts)
        {
            context.Output.WriteLine(
                $"{Time(alert.RaisedAt)}  {alert.Id}{(alert.ClearedAt is null ? "" : $"  cleared {Time(alert.ClearedAt)}")}");
            context.Output.WriteLine($"  {alert.Message.Replace("\n", "\n  ", StringComparison.Ordinal)}");
        }

        if (alerts.Count == 0)
        {
            context.Output.WriteLine("No alerts.");
        }

        return ExitCode.Done;
    }

    private async Task<ExitCode> Clear(CommandContext context) => await context.Get<AlertRepository>().Clear(context.Args.GetRequiredValue(id))
        ? ExitCode.Done
        : throw new BadInputException($"there is no open alert '{context.Args.GetValue(id)}'; cw alerts lists them");
}
