using System.CommandLine;
using CwPipeline.Platform.Messaging;

namespace CwPipeline.Host.Commands;

internal sealed class ServeCommand : StoreCommand
{
    private readonly Option<string> role = new Option<string>("--role")
    {
        Description = "Run one service, on RabbitMQ. By default, all five run in this process.",
    }.AcceptOnlyFromAmong(Queues.Ingestion, Queues.NetworkBuilder, Queues.LowerLevelSolver, Queues.SubsidyDesigner, Queues.Reporting);

    private readonly Option<string> urls = new("--urls")
    {
        Description = $"Where the console and the API listen. [default: http://127.0.0.1:{ServiceRole.AllInOnePort}, or a role's own port]",
        HelpName = "URL",
    };

    private readonly Option<string> scenario = new("--scenario")
    {
        Description = "A folder whose sites, fleets, distances and settings are stored at start, unless they have been before.",
        HelpName = "DIR",
    };

    private readonly Option<string> approval = new Option<string>("--approval")
    {
        Description = "Whether a new scheme comes into force by itself, or when a person approves it. [default: automatic]",
    }.AcceptOnlyFromAmong("automatic", "manual");

    public ServeCommand()
        : base("serve", "Serve the console and the API, take feeds, and plan each night on schedule, until stopped.")
    {
        Array.ForEach<Option>([role, urls, scenario, approval], Options.Add);
        SetAction((args, cancellation) => Server.Run(
            ServiceRole.All.SingleOrDefault(known => known.Name == args.GetValue(role)),
            Store.Configuration(
                args, ("Urls", args.GetValue(urls)), ("Cw:Scenario", args.GetValue(scenario)), ("Cw:Approval", args.GetValue(approval))),
            cancellation));
    }
}
