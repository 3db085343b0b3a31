using CwPipeline.Domain;
using CwPipeline.Messages;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Platform.Runs;

/// <summary>Reads runs. <see cref="RunCoordinator"/> writes them.</summary>
internal sealed class RunRepository(Database database)
{
    private const string Select = "SELECT command, service_date, state, started_at, ended_at, outcome, retry_id FROM runs ";

    public static async Task<Run?> Find(Sql sql, Guid id) =>
        (await Query(sql, Select + "WHERE id = @id", new { id = Sql.Key(id) })).SingleOrDefault();

    /// <summary>The runs that carry a label, oldest first.</summary>
    public static Task<List<Run>> Labelled(Sql sql, string label) =>
        Query(sql, Select + "WHERE id IN (SELECT run_id FROM run_labels WHERE label = @label) ORDER BY started_at, id", new { label });

    public static Task AddLabel(Sql sql, Guid run, string label) =>
        sql.Execute("INSERT INTO run_labels (label, run_id) VALUES (@label, @id)", new { label, id = Sql.Key(run) });

    public async Task<Run> Get(Guid id) =>
        await database.Read(sql => Find(sql, id)) ?? throw new UnavailableException($"{database.Name} has lost the run {id}");

    public async Task<Run> GetOrNotFound(Guid id) =>
        await database.Read(sql => Find(sql, id)) ?? throw new NotFoundException($"there is no run {id}");

    /// <summary>Oldest first.</summary>
    public Task<List<Run>> All() => database.Read(sql => Query(sql, Select + "ORDER BY started_at, id"));

    public Task<List<Run>> Running() => database.Read(sql => Query(sql, Select + "WHERE state = 'running' ORDER BY started_at, id"));

    /// <summary>Finds a run by its id or the end of it. Ids begin with a timestamp, so a suffix is more distinctive than a prefix.</summary>
    public async Task<Run> FindBySuffix(string text) =>
        (await All()).FindAll(run => text.Length >= 4 && $"{run.Id}".EndsWith(text, StringComparison.OrdinalIgnoreCase)) switch
        {
            [var run] => run,
            [] => throw new BadInputException($"{database.Name} has no run '{text}'; cw runs lists them"),
            _ => throw new BadInputException($"several runs' ids end with '{text}'; give more of it"),
        };

    private static async Task<List<Run>> Query(Sql sql, string query, object? values = null) =>
        (await sql.Query<(string Command, string? Date, string State, long Started, long? Ended, string? Outcome, string? Retry)>(query, values))
        .ConvertAll(row => new Run(
            (IngestScenario)StoredJson.Unwrap(row.Command), Sql.Date(row.Date), Enum.Parse<RunState>(row.State, ignoreCase: true),
            Sql.Time(row.Started), Sql.Time(row.Ended), row.Outcome is null ? null : StoredJson.Unwrap(row.Outcome), Sql.Id(row.Retry)));
}
