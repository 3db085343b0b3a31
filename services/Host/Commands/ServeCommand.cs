using System.CommandLine;

namespace CwPipeline.Host.Commands;

internal sealed class ServeCommand : StoreCommand
{
    private readonly Option<string> role = new Option<string>("--role")
    {
        Description = "Run one service, on RabbitMQ. By default, all five run in this process.",
    }.AcceptOnlyFromAmong([.. Role.All.Select(role => role.Name)]);

    private readonly Option<string> urls = new("--urls")
    {
        Description = $"Where /health and the API listen. [default: http://127.0.0.1:{Role.PortForAll}, or a role's own port]",
        HelpName = "URL",
    };

    private readonly Option<string> scenario = new("--scenario")
    {
        Description = "A folder whose sites, fleets, distances and settings are stored at start, unless they have been before.",
        HelpName = "DIR",
    };

    public ServeCommand()
        : base("serve", "Take feeds and plan each night on schedule, until stopped.")
    {
        Array.ForEach<Option>([role, urls, scenario], Options.Add);
        SetAction((line, cancellation) => Server.Run(
            Role.All.SingleOrDefault(known => known.Name == line.GetValue(role)),
            Store.Configuration(line, ("Urls", line.GetValue(urls)), ("Cw:Scenario", line.GetValue(scenario))),
            cancellation));
    }
}
