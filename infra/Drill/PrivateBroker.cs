using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace CwPipeline.Drill;

/// <summary>A throwaway RabbitMQ server on loopback, with its own ports and a temporary data folder.</summary>
internal sealed class PrivateBroker : IDisposable
{
    // Not the wrapper in /usr/sbin, which switches user.
    private const string Server = "/usr/lib/rabbitmq/bin/rabbitmq-server";

    private readonly DirectoryInfo home = Directory.CreateTempSubdirectory("cw-broker-");
    private readonly Dictionary<string, string> environment;
    private readonly ChildProcess portMapper;
    private ChildProcess? server;

    /// <param name="moreSettings">Further lines for <c>rabbitmq.conf</c>.</param>
    public PrivateBroker(string moreSettings = "")
    {
        var port = Ports.Free();
        Address = $"amqp://guest:guest@127.0.0.1:{port}/";
        environment = new()
        {
            ["HOME"] = home.FullName,
            ["RABBITMQ_CONF_ENV_FILE"] = Write("rabbitmq-env.conf", ""),
            ["RABBITMQ_CONFIG_FILE"] = Write("rabbitmq.conf", $"listeners.tcp.1 = 127.0.0.1:{port}\n{moreSettings}\n"),
            ["RABBITMQ_ENABLED_PLUGINS_FILE"] = Write("plugins", "[].\n"),
            ["RABBITMQ_MNESIA_BASE"] = Path.Combine(home.FullName, "data"),
            ["RABBITMQ_LOG_BASE"] = Path.Combine(home.FullName, "log"),
            ["RABBITMQ_PID_FILE"] = Path.Combine(home.FullName, "pid"),
            ["RABBITMQ_NODENAME"] = $"cw{port}@localhost",
            ["RABBITMQ_DIST_PORT"] = $"{Ports.Free()}",
            ["ERL_EPMD_PORT"] = $"{Ports.Free()}",
            ["ERL_EPMD_ADDRESS"] = "127.0.0.1",

            // Erlang's schedulers would otherwise spin while they wait, and take the solver's cores.
            ["RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS"] =
                "-start_epmd false -kernel inet_dist_use_interface {127,0,0,1} +sbwt none +sbwtdcpu none +sbwtdio none",
        };
        portMapper = new ChildProcess("epmd", [], environment);
    }

    public static bool IsInstalled => File.Exists(Server);

    public string Address { get; }

    public static Task<IConnection> Connect(string address) =>
        new ConnectionFactory { Uri = new Uri(address), AutomaticRecoveryEnabled = false }.CreateConnectionAsync();

    /// <summary>Starts or restarts the broker. Queues and their messages survive a restart.</summary>
    public async Task Start()
    {
        var started = server = new ChildProcess(Server, [], environment);
        await Wait.Until("the broker takes connections", async () =>
        {
            try
            {
                await using var connection = await Connect(Address);
                return true;
            }
            catch (BrokerUnreachableException)
            {
                return started.HasExited ? throw new InvalidOperationException($"RabbitMQ did not start:\n{started.Output}") : false;
            }
        });
    }

    public void Kill()
    {
        server?.Dispose();
        server = null;
    }

    public void Dispose()
    {
        Kill();
        portMapper.Dispose();
        home.Delete(recursive: true);
    }

    private string Write(string name, string text)
    {
        File.WriteAllText(Path.Combine(home.FullName, name), text);
        return Path.Combine(home.FullName, name);
    }
}
