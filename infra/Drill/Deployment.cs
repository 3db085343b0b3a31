using Dapper;
using Microsoft.Data.Sqlite;

namespace CwPipeline.Drill;

/// <summary>Services as processes of their own, sharing a broker and a SQLite store in a temporary folder.</summary>
internal sealed class Deployment : IDisposable
{
    private readonly DirectoryInfo root;
    private readonly List<ServiceProcess> services = [];

    /// <param name="disk">A folder on a small file system that may be filled. By default, the temporary folder is used.</param>
    public Deployment(string broker, string scenario, string? disk = null)
    {
        root = Directory.CreateDirectory(Path.Combine(disk ?? Path.GetTempPath(), $"cw-deployment-{Guid.NewGuid():N}"));
        HasOwnDisk = disk is not null;
        Settings = new()
        {
            ["ConnectionStrings__RabbitMq"] = broker,
            ["Cw__Data"] = Data,
            ["Cw__Scenario"] = scenario,
            ["Cw__SettleTime"] = "00:00:01",
        };
    }

    public static IReadOnlyList<string> Roles { get; } = ["ingestion", "network-builder", "lower-level-solver", "subsidy-designer", "reporting"];

    /// <summary>Environment variables for the processes that are started from now on.</summary>
    public Dictionary<string, string> Settings { get; }

    public IReadOnlyList<ServiceProcess> Services => services;

    public bool HasOwnDisk { get; }

    public string Data => PathOf("data");

    public string PathOf(string name) => Path.Combine(root.FullName, name);

    public string OrdersFor(DateOnly date) => Path.Combine(Data, "orders", $"{date:O}", "r1");

    public ServiceProcess Add(string role)
    {
        services.Add(new ServiceProcess(role, Settings));
        return services[^1];
    }

    public Task UntilHealthy() => Task.WhenAll(services.Select(service => Wait.Until($"{service.Role} is healthy", service.IsHealthy)));

    public void DropInInbox(string name, string feed) =>
        File.WriteAllText(Path.Combine(Directory.CreateDirectory(Path.Combine(Data, "inbox")).FullName, name), feed);

    /// <summary>Runs a command against the deployment's broker and store.</summary>
    public async Task<(int Code, string Output)> RunCommand(params string[] arguments)
    {
        using var command = ChildProcess.Cw(arguments, Settings);
        return (await command.Exit(), command.Output);
    }

    public SqliteConnection OpenStore()
    {
        var store = new SqliteConnection($"Data Source={Path.Combine(Data, "cw.db")};Mode=ReadWrite;Pooling=False");
        store.Open();
        return store;
    }

    public int Count(string query, object? values = null)
    {
        using var store = OpenStore();
        return store.ExecuteScalar<int>(query, values);
    }

    public void Dispose()
    {
        services.ForEach(service => service.Dispose());
        root.Delete(recursive: true);
    }
}
