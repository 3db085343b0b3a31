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
        OnStore(this, List);
        Add(OnStore(new Command("clear", "Mark an alert as dealt with.") { id }, Clear));
    }

    private async Task<ExitCode> List(Call context)
    {
        var alerts = (await context.Get<AlertRepository>().All()).FindAll(alert => alert.ClearedAt is null || context.Line.GetValue(all));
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

    private async Task<ExitCode> Clear(Call context) => await context.Get<AlertRepository>().Clear(context.Line.GetRequiredValue(id))
        ? ExitCode.Done
        : throw new BadInputException($"there is no open alert '{context.Line.GetValue(id)}'; cw alerts lists them");
}
