using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CwPipeline.Drill;
using CwPipeline.Host;
using CwPipeline.Tests.Support;
using Testcontainers.RabbitMq;

namespace CwPipeline.Tests.Deployed;

[Collection(nameof(RunsAlone))]
public sealed class RabbitMqTests : IDisposable
{
    private const string NoBroker = "No RabbitMQ: install Debian's rabbitmq-server.";

    private static readonly DateOnly Date = new(2026, 3, 2);

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [SkippableFact]
    public async Task Five_processes_turn_a_feed_into_the_embedded_runs_orders_and_scheme()
    {
        Skip.IfNot(PrivateBroker.IsInstalled || Containers.AreWanted, NoBroker);
        await using var container = Containers.AreWanted ? new RabbitMqBuilder("rabbitmq:4.1.4").Build() : null;
        using var broker = container is null ? new PrivateBroker() : null;
        await (broker?.Start() ?? container.StartAsync());
        await using var collector = await HttpReceiver.Start();
        using var deployment = new Deployment(broker?.Address ?? container.GetConnectionString(), workspace.Scenario);
        deployment.Settings["Cw__Seed"] = "7";
        deployment.Settings["OTEL_EXPORTER_OTLP_ENDPOINT"] = collector.Url;
        deployment.Settings["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf";

        // No message is sent again within the test, so the first must wait in a queue whose service has never run.
        deployment.Settings["Cw__Lease"] = "01:00:00";
        deployment.Add("ingestion");
        deployment.DropInInbox("demand.csv", File.ReadAllText(workspace.Input("demand.csv")));
        await deployment.UntilHealthy();
        await Wait.Until("the scenario is read", () => deployment.Count("SELECT COUNT(*) FROM steps WHERE queue = 'network-builder'") == 1);
        await RequireQuorumQueues(deployment.Settings["ConnectionStrings__RabbitMq"]);
        Deployment.Roles.Skip(1).ToList().ForEach(role => deployment.Add(role));
        await Wait.Until("the orders are out", () => Directory.Exists(deployment.OrdersFor(Date)));

        (await workspace.Do("run", "--seed", "7")).Expect(ExitCode.Done);
        Assert.Equal(DrillInvariants.Contents(workspace.Out), DrillInvariants.Contents(deployment.OrdersFor(Date)));
        Assert.Equal(0, (await deployment.RunCommand("design", workspace.Scenario, "--out", workspace.PathOf("tariff"), "--time-limit", "5")).Code);
        Assert.Equal(0, (await deployment.RunCommand("audit", "verify")).Code);
        Assert.All(await Task.WhenAll(deployment.Services.Select(service => service.Process.Terminate())), code => Assert.Equal(0, code));

        // The designer's log names the run and its trace, and every service has sent spans of that trace.
        var scopes = deployment.Services[3].Log.Select(line => JsonNode.Parse(line))
            .First(entry => ((string)entry["Message"]).StartsWith("Fee search", StringComparison.Ordinal))["Scopes"].AsArray();
        var (run, trace) = (Scope("RunId"), Convert.FromHexString(Scope("TraceId")));
        Assert.Equal(1, deployment.Count("SELECT COUNT(*) FROM runs WHERE id = @run", new { run }));
        var ofTrace = collector.Bodies.Where(spans => spans.AsSpan().IndexOf(trace) >= 0).Select(Encoding.Latin1.GetString).ToList();
        Assert.All(Deployment.Roles, role => Assert.Contains(ofTrace, spans => Regex.IsMatch(spans, $@"(?s)service\.name.{{4}}{role}")));

        string Scope(string name) => (string)scopes.First(scope => scope[name] is not null)[name];
    }

    [SkippableFact]
    public async Task Without_the_broker_commands_exit_4_and_services_wait_for_it()
    {
        Skip.IfNot(PrivateBroker.IsInstalled, NoBroker);
        using var broker = new PrivateBroker();
        using var deployment = new Deployment(broker.Address, workspace.Scenario);
        deployment.Settings["Cw__CommandPatience"] = "00:00:08";
        deployment.Settings["Cw__Lease"] = "00:00:03";
        Deployment.Roles.SkipLast(1).Append("lower-level-solver").ToList().ForEach(role => deployment.Add(role));

        var (code, output) = await deployment.RunCommand("plan", workspace.Scenario, "--out", workspace.Out);
        Assert.Equal((4, true, false), (code, output.Contains("the broker at 127.0.0.1"), output.Contains("guest")));
        await Wait.Until(
            "it answers", async () => (await Workspace.Cw("health", deployment.Services[0].Url)).Output.Contains("\"bus\":\"unhealthy"));

        await broker.Start();
        await deployment.UntilHealthy();
        (code, output) = await deployment.RunCommand("plan", workspace.Scenario, "--out", workspace.Out);
        Assert.Equal((4, true), (code, output.Contains("no reporting has taken work")));

        // Its first connection is lost while it declares the queues.
        using var line = new FlakyProxy(new Uri(broker.Address).Port, writes: 11);
        deployment.Settings["ConnectionStrings__RabbitMq"] = new UriBuilder(broker.Address) { Port = line.Port }.Uri.AbsoluteUri;
        deployment.Settings["Cw__BusPatience"] = "00:00:05";
        deployment.Add("reporting");
        await deployment.UntilHealthy();
        deployment.Settings.Remove("Cw__CommandPatience");
        Assert.Equal(0, (await deployment.RunCommand("run", workspace.Scenario, "--out", workspace.Out, "--method", "mopso", "--rounds", "2")).Code);
        Assert.Equal(2, deployment.Count("SELECT COUNT(*) FROM runs WHERE state = 'completed'"));
        Assert.Equal(2, deployment.Count("SELECT COUNT(DISTINCT holder) FROM steps WHERE queue = 'lower-level-solver'"));
    }

    [SkippableFact]
    public async Task With_the_designer_stopped_plans_and_replans_finish_and_so_do_those_that_were_in_its_queue()
    {
        Skip.IfNot(PrivateBroker.IsInstalled, NoBroker);
        using var broker = new PrivateBroker();
        await broker.Start();
        using var deployment = new Deployment(broker.Address, workspace.Scenario);
        var designer = deployment.Add("subsidy-designer");
        await deployment.UntilHealthy();
        Assert.Equal(0, await designer.Process.Terminate());
        Directory.Delete(deployment.Data, recursive: true);
        UnfinishedRuns.ExtractTo(deployment.Data);

        Deployment.Roles.Except([designer.Role]).ToList().ForEach(role => deployment.Add(role));
        await Wait.Until("the old plan and replan are done", () => Runs("completed") == 3);
        var (code, output) = await deployment.RunCommand("replan", "--date", $"{Date:O}", "--at", "10:00", "--close", "P1=10:00-10:30");

        Assert.True(code == 0, output);
        Assert.Contains("It is revision 3", output);
        Assert.Equal(0, (await deployment.RunCommand("plan", workspace.Scenario, "--out", workspace.Out)).Code);
        Assert.Equal((5, 1), (Runs("completed"), Runs("running")));

        designer.Start();
        await Wait.Until("the old fee design is done", () => Runs("completed") == 6);

        int Runs(string state) => deployment.Count("SELECT COUNT(*) FROM runs WHERE state = @state", new { state });
    }

    [SkippableFact]
    public async Task The_short_fault_drill_ends_each_night_with_one_plan_and_one_record()
    {
        Skip.IfNot(PrivateBroker.IsInstalled, NoBroker);

        var report = await FaultDrill.Run(workspace.Scenario, nights: 2, seed: 1, disk: null, Console.Out, CancellationToken.None);

        Assert.Empty(report.Breaches);
        Assert.DoesNotContain(0, report.Faults.Values.Append(report.Duplicates).Append(report.KillsMidStep));
    }

    /// <summary>The broker refuses to declare a queue as another type than it has.</summary>
    private static async Task RequireQuorumQueues(string broker)
    {
        await using var connection = await PrivateBroker.Connect(broker);
        await using var channel = await connection.CreateChannelAsync();
        foreach (var queue in Deployment.Roles)
        {
            await channel.QueueDeclarePassiveAsync(queue);
            await channel.QueueDeclareAsync(queue, true, false, false, new Dictionary<string, object> { ["x-queue-type"] = "quorum" });
        }
    }
}
