using System.CommandLine;
using CwPipeline.Drill;

Argument<DirectoryInfo> scenario = new Argument<DirectoryInfo>("SCENARIO") { Description = "A scenario in CSV, with one date." }.AcceptExistingOnly();
Option<int> nights = new("--nights") { DefaultValueFactory = _ => 30 };
Option<int> seed = new("--seed") { Description = "Fixes the feeds and the order of the faults.", DefaultValueFactory = _ => 1 };
Option<DirectoryInfo> disk = new Option<DirectoryInfo>("--disk")
{
    Description = "A file system of under 1 GB, such as a tmpfs, to keep the store on and to fill. Without one, a full disk is simulated.",
}.AcceptExistingOnly();

var command = new RootCommand("Plans nights on a private RabbitMQ while it kills services, restarts the broker, locks the store and fills its disk.")
{
    scenario, nights, seed, disk,
};
command.SetAction(async (parsed, cancellation) =>
{
    var folder = parsed.GetValue(disk)?.FullName;
    if (folder is not null && new DriveInfo(folder).TotalSize > FullDisk.MaxBytes)
    {
        await Console.Error.WriteLineAsync($"{folder} is on a file system of over 1 GB, which the drill will not fill.");
        return 2;
    }

    var report = await FaultDrill.Run(
        parsed.GetRequiredValue(scenario).FullName, parsed.GetValue(nights), parsed.GetValue(seed), folder, Console.Out, cancellation);
    Console.WriteLine(report);
    return report.Breaches.Count == 0 ? 0 : 1;
});
return await command.Parse(args).InvokeAsync();
