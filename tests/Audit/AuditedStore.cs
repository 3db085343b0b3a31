using CwPipeline.Host;
using CwPipeline.Tests.Support;
using Dapper;
using Microsoft.Data.Sqlite;

namespace CwPipeline.Tests.Audit;

/// <summary>A store with three decisions: a night, a night that fell back, and a study. It also holds a plain plan and a feed not yet due.</summary>
public sealed class AuditedStore : IAsyncLifetime, IDisposable
{
    private readonly Workspace workspace = Workspace.Little();

    public async Task InitializeAsync()
    {
        foreach (var (date, designTime) in new[] { ("2025-03-01", "01:00:00"), ("2025-03-02", "00:00:00") })
        {
            await using var served = await Served.Start(workspace, ("Cw:DesignTime", designTime));
            await served.Feed(date);
            await served.Feed("2150-01-01");
            await served.Orders(date);
        }

        (await workspace.Do("run", "--method", "mopso", "--particles", "2", "--rounds", "1")).Expect(ExitCode.Done);
        workspace.Edit("demand.csv", ",45", ",90");
        (await workspace.Do("plan")).Expect(ExitCode.Done);
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => workspace.Dispose();

    internal static SqliteConnection Open(Workspace holder)
    {
        var store = new SqliteConnection($"Data Source={Path.Combine(holder.Data, "cw.db")};Pooling=False");
        store.Open();
        return store;
    }

    /// <summary>A copy, edited by somebody with every right to the database.</summary>
    internal Workspace Copy(string edit = "", object values = null)
    {
        var copy = new Workspace();
        Directory.CreateDirectory(copy.Data);
        using SqliteConnection source = Open(workspace), target = Open(copy);
        source.BackupDatabase(target);
        target.Execute($"DROP TRIGGER audit_is_never_changed; DROP TRIGGER audit_is_never_deleted; {edit}", values);
        return copy;
    }

    internal List<T> Query<T>(string query)
    {
        using var store = Open(workspace);
        return store.Query<T>(query).AsList();
    }
}
