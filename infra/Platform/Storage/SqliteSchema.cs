using Dapper;
using DbUp;
using Microsoft.Data.Sqlite;
using Polly;

namespace CwPipeline.Platform.Storage;

internal static class SqliteSchema
{
    private const string Scripts = "CwPipeline.Platform.Storage.Migrations.Sqlite.";

    /// <summary>Creates the store or brings it up to date, and returns the number of migrations that it ran.</summary>
    public static int Upgrade(string folder, string connectionString)
    {
        Directory.CreateDirectory(folder);
        using var connection = new SqliteConnection(connectionString);
        connection.Open();

        // Most starts find nothing to do, and need not load the migrator to learn that.
        var latest = typeof(SqliteSchema).Assembly.GetManifestResourceNames().Count(IsScript);
        var version = connection.ExecuteScalar<int>("PRAGMA user_version");
        if (version >= latest)
        {
            return version == latest ? 0 : throw new IOException("a later version of cw has written to it");
        }

        using var onlyMigrator = Lock(Path.Combine(folder, "migration.lock"));
        connection.Execute("PRAGMA journal_mode = WAL");
        var result = DeployChanges.To.SqliteDatabase(connectionString)
            .WithScriptsEmbeddedInAssembly(typeof(SqliteSchema).Assembly, IsScript)
            .WithTransaction()
            .LogToNowhere()
            .Build()
            .PerformUpgrade();
        if (!result.Successful)
        {
            throw new IOException(result.Error.Message, result.Error);
        }

        connection.Execute($"PRAGMA user_version = {latest}");
        return result.Scripts.Count();
    }

    private static bool IsScript(string resource) => resource.StartsWith(Scripts, StringComparison.Ordinal);

    private static FileStream Lock(string path) => new ResiliencePipelineBuilder()
        .AddRetry(new()
        {
            ShouldHandle = new PredicateBuilder().Handle<IOException>(),
            MaxRetryAttempts = 200,
            Delay = TimeSpan.FromMilliseconds(50),
        })
        .Build()
        .Execute(() => File.Open(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None));
}
