using System.Text.RegularExpressions;
using CwPipeline.Nights;
using CwPipeline.Platform.Storage;
using CwPipeline.Tests.Support;
using Microsoft.SqlServer.Dac.Model;
using Mono.Cecil;

namespace CwPipeline.Tests.Platform;

/// <summary>Checks the SQL against SQL Server's schema without a server. The statements are read from the compiled code, so none is missed.</summary>
public sealed partial class TransactSqlTests : IDisposable
{
    // Each test has its own, since a syntax error leaves a model unusable.
    private readonly TSqlModel schema;
    private readonly Dictionary<string, string> definitions = [];

    public TransactSqlTests()
    {
        Environment.SetEnvironmentVariable("DACFX_TELEMETRY_OPTOUT", "1");
        schema = new TSqlModel(SqlServerVersion.Sql160, new TSqlModelOptions());
        foreach (var name in new Migrations("SqlServer").Names)
        {
            using var script = new StreamReader(typeof(Database).Assembly.GetManifestResourceStream(name));
            foreach (var batch in script.ReadToEnd().Split("\nGO", StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
            {
                Apply(batch);
            }
        }
    }

    public void Dispose() => schema.Dispose();

    [Fact]
    public void Every_statement_is_valid()
    {
        using var platform = ModuleDefinition.ReadModule(typeof(Database).Assembly.Location);
        using var nights = ModuleDefinition.ReadModule(typeof(NightRepository).Assembly.Location);
        var statements = platform.GetTypes().Concat(nights.GetTypes())
            .Where(type => !OwnedByOneEngine().IsMatch(type.FullName))
            .SelectMany(type => type.Methods).Where(method => method.HasBody)
            .SelectMany(method => method.Body.Instructions).Select(instruction => instruction.Operand).OfType<string>()
            .Where(text => Statement().IsMatch(text) && !text.Contains("sys.databases")).Distinct().ToList();

        Assert.InRange(statements.Count, 45, 500);
        Assert.All(statements, statement => Assert.Empty(Complaints(statement)));

        // DacFx takes any function on trust, so only those that both engines have are allowed.
        Assert.Subset(
            new HashSet<string> { "COUNT", "MAX", "MIN", "COALESCE" },
            statements.SelectMany(statement => Function().Matches(statement)).Select(match => match.Groups[1].Value).ToHashSet());
    }

    [Theory]
    [InlineData("SELECT colour FROM runs")]
    [InlineData("SELECT id FROM walks")]
    [InlineData("SELECT id FROM runs LIMIT 1")]
    [InlineData("INSERT OR IGNORE INTO receipts (id, is_accepted) VALUES (@id, 1)")]
    public void A_wrong_statement_is_caught(string statement) => Assert.NotEmpty(Complaints(statement));

    [Fact]
    public async Task Both_stores_have_the_same_columns()
    {
        using var workspace = new Workspace();
        using var sqlite = new Database(new SqliteEngine(workspace.Data), TimeProvider.System);

        var columns = await sqlite.Read(sql => sql.Query<(string, string, bool)>(
            """
            SELECT t.name, c.name, NOT c."notnull" FROM sqlite_master AS t, pragma_table_info(t.name) AS c
            WHERE t.type = 'table' AND t.name NOT IN ('SchemaVersions', 'sqlite_sequence')
            """));

        Assert.Equal(
            columns.Order(),
            schema.GetObjects(DacQueryScopes.UserDefined, Table.TypeClass).SelectMany(table => table.GetReferenced(Table.Columns))
                .Select(column => (column.Name.Parts[1], column.Name.Parts[2], column.GetProperty<bool>(Column.Nullable))).Order());
    }

    /// <summary>A model holds only definitions, so a migration's other statements are checked against it as it then stands.</summary>
    private void Apply(string batch)
    {
        if (batch.StartsWith("DROP TABLE ", StringComparison.Ordinal))
        {
            schema.DeleteObjects($"{DefinedTable().Match(batch).Groups[1].Value}.sql");
        }
        else if (batch.Split(' ')[0] is "INSERT" or "UPDATE" or "DELETE")
        {
            Assert.Empty(Complaints(batch));
        }
        else
        {
            var table = DefinedTable().Match(batch).Groups[1].Value;
            schema.AddOrUpdateObjects(definitions[table] = $"{definitions.GetValueOrDefault(table)}\nGO\n{batch}", $"{table}.sql", null);
        }
    }

    /// <summary>A wrong table is only a warning, so every message counts. The model lacks master, where the lock procedure lives.</summary>
    private List<string> Complaints(string statement)
    {
        var parameters = Parameter().Matches(statement).Select(match => match.Value).Distinct(StringComparer.OrdinalIgnoreCase)
            .Where(name => !statement.Contains($"DECLARE {name}", StringComparison.Ordinal)).Select(name => $"{name} NVARCHAR(MAX)");
        try
        {
            schema.AddOrUpdateObjects($"CREATE PROCEDURE checked {string.Join(", ", parameters)} AS\n{statement}", "checked.sql", null);
            return [.. schema.Validate().Select(message => message.Message).Where(message => !message.Contains("[sp_getapplock]"))];
        }
        catch (DacModelException error)
        {
            return [error.Message];
        }
    }

    [GeneratedRegex(@"^\s*(SELECT|INSERT|UPDATE|DELETE|DECLARE|WITH|MERGE|EXEC|WHERE|ORDER)\s")]
    private static partial Regex Statement();

    /// <summary>The backup's SQL is SQLite's or is built as it runs, and the query for free room reads views that the model lacks.</summary>
    [GeneratedRegex("SqliteBackup|SqlServerEngine/<Space>")]
    private static partial Regex OwnedByOneEngine();

    [GeneratedRegex(@"(?:TABLE|INDEX \w+\s+ON)\s+(\w+)")]
    private static partial Regex DefinedTable();

    [GeneratedRegex(@"@\w+")]
    private static partial Regex Parameter();

    [GeneratedRegex(@"(\w+)\(")]
    private static partial Regex Function();
}
