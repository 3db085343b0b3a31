using System.CommandLine;
using CwPipeline.Drill;

Argument<DirectoryInfo> scenario = new Argument<DirectoryInfo>("SCENARIO") { Description = "A scenario in CSV, with one date." }.AcceptExistingOnly();
Option<int> nights = new("--nights") { DefaultValueFactory = _ => 30 };
Option<int> seed = new("--seed") { Description = "Fixes the feeds and the order of the faults.", DefaultValueFactory = _ => 1 };

var command = new RootCommand("Plans night after night on a private RabbitMQ while it kills services, restarts the broker and locks the store.")
{
    scenario, nights, seed,
};
command.SetAction(async (parsed, cancellation) =>
{
    var report = await FaultDrill.Run(
        parsed.GetRequiredValue(scenario).FullName, parsed.GetValue(nights), parsed.GetValue(seed), Console.Out, cancellation);
    Console.WriteLine(report);
    return report.Breaches.Count == 0 ? 0 : 1;
});
return await command.Parse(args).InvokeAsync();
