using CwPipeline.Domain;

namespace CwPipeline.Platform.Storage;

/// <summary>
/// Copies a whole store to and from one SQLite file, row by row. So a backup has the same form whichever engine it came from, and can be
/// restored to either.
/// </summary>
internal sealed class SqliteBackup(Database store, TimeProvider clock)
{
    /// <summary>Takes the store as it is at one moment, while services go on writing. The file appears only once it is complete.</summary>
    /// <param name="inspect">Reads the finished copy.</param>
    public Task<T> Write<T>(string path, Func<Database, Task<T>> inspect) => Path.Exists(path)
        ? throw new BadInputException($"{path}: it is there already, and a backup never replaces a file")
        : InScratchFolder(path, Path.GetDirectoryName(Path.GetFullPath(path))!, async (file, engine) =>
        {
            using var copy = new Database(engine, clock);
            var tables = await TablesOf(copy);
            await store.ReadSnapshot(source => copy.Write(target => CopyRows(tables, source, target)));
            var result = await inspect(copy);
            await copy.Read(sql => sql.Execute("PRAGMA wal_checkpoint(TRUNCATE)"));
            engine.ReleaseFile();
            if (!OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(file, UnixFileMode.UserRead | UnixFileMode.UserWrite);
            }

            File.Move(file, path);
            return result;
        });

    /// <summary>Fills an empty store from a backup, in one transaction. The backup is not changed: a copy of it is migrated and read.</summary>
    public Task Restore(string path) => InScratchFolder(path, Path.GetTempPath(), async (file, engine) =>
    {
        File.Copy(path, file);
        File.SetAttributes(file, FileAttributes.Normal);
        using var backup = new Database(engine, clock);
        var tables = await CheckedTablesOf(backup, path);
        return await store.Write(async target =>
        {
            foreach (var table in tables)
            {
                if (table != "markers" && await target.Scalar<int>($"SELECT COUNT(*) FROM {table}") > 0)
                {
                    throw new BadInputException($"{store.Name} is in use already; restore into a new folder or database");
                }
            }

            await target.Execute("DELETE FROM markers");
            return await backup.ReadSnapshot(source => CopyRows(tables, source, target));
        });
    }, mayCreate: false);

    /// <summary>In the order of their creation, so that a row's foreign keys are there before it.</summary>
    private static Task<List<string>> TablesOf(Database sqlite) => sqlite.Read(sql => sql.Query<string>(
        "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT IN ('SchemaVersions', 'sqlite_sequence', 'commits') ORDER BY rowid"));

    private static async Task<List<string>> CheckedTablesOf(Database backup, string path)
    {
        try
        {
            return await backup.Read(sql => sql.Scalar<string>("PRAGMA quick_check")) is var verdict && verdict == "ok"
                ? (await TablesOf(backup)).ConvertAll(Identifier)
                : throw new BadInputException($"{path}: the backup is damaged: {verdict}");
        }
        catch (UnavailableException error)
        {
            throw new BadInputException($"{path}: it is no backup that this cw can read: {error.Message.Replace(backup.Name, "it")}");
        }
    }

    /// <summary>A backup's names go into SQL, so only plain ones are taken.</summary>
    private static string Identifier(string name) => name.All(letter => char.IsAsciiLetter(letter) || letter == '_')
        ? name
        : throw new BadInputException("the backup has a table or a column that cw never made");

    private static async Task<bool> CopyRows(List<string> tables, Sql source, Sql target)
    {
        foreach (var table in tables)
        {
            string? insert = null;
            foreach (var row in source.Stream($"SELECT * FROM {table}"))
            {
                insert ??= $"INSERT INTO {table} ({string.Join(", ", row.Keys.Select(Identifier))}) VALUES (@{string.Join(", @", row.Keys)})";
                await target.Execute(insert, row);
            }
        }

        return true;
    }

    /// <summary>Gives the work a SQLite store in a new folder, which is deleted afterwards.</summary>
    private static async Task<T> InScratchFolder<T>(string path, string parent, Func<string, SqliteEngine, Task<T>> work, bool mayCreate = true)
    {
        var folder = new DirectoryInfo(Path.Combine(parent, $".cw-backup-{Guid.NewGuid():N}"));
        var engine = new SqliteEngine(folder.FullName, mayCreate);
        try
        {
            folder.Create();
            return await work(Path.Combine(folder.FullName, SqliteEngine.FileName), engine);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"{path}: {error.Message}");
        }
        finally
        {
            engine.ReleaseFile();
            if (Directory.Exists(folder.FullName))
            {
                folder.Delete(recursive: true);
            }
        }
    }
}
