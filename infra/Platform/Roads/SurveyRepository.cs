using CwPipeline.Domain;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Platform.Roads;

/// <summary>A survey: the tables and the summary that result from analysing one GPS trace.</summary>
/// <param name="FilesId">The content hash of its tables. It also identifies the survey, so the same trace gives the same survey.</param>
internal sealed record StoredSurvey(string FilesId, string FileName, string Synopsis, DateTimeOffset ReceivedAt);

/// <summary>Stores the results of analysing GPS traces from the inbox or the API. The traces themselves are not kept.</summary>
internal sealed class SurveyRepository(Database database, DocumentStore documents)
{
    private const string Select = "SELECT files_id, file_name, synopsis, received_at FROM surveys ";

    /// <param name="dates">The service dates on which the trace shows loads.</param>
    public Task<string> Save(string fileName, string synopsis, IReadOnlyList<NamedFile> files, IReadOnlyList<DateOnly> dates) =>
        database.Write(async sql =>
    {
        var batch = new DocumentBatch();
        var id = batch.AddFiles(files);
        await documents.Insert(sql, batch);
        var isNew = await sql.Execute(
            """
            INSERT INTO surveys (files_id, file_name, synopsis, received_at)
            SELECT @id, @fileName, @synopsis, @Now WHERE NOT EXISTS (SELECT 1 FROM surveys WHERE files_id = @id)
            """,
            new { id, fileName, synopsis, sql.Now });
        foreach (var date in isNew ? dates : [])
        {
            await sql.Execute("INSERT INTO survey_dates (service_date, files_id) VALUES (@day, @id)", new { day = Sql.Key(date), id });
        }

        return id;
    });

    /// <summary>Oldest first.</summary>
    public Task<List<StoredSurvey>> All() => Query(Select + "ORDER BY received_at");

    public Task<List<StoredSurvey>> On(DateOnly date) => Query(
        Select + "WHERE files_id IN (SELECT files_id FROM survey_dates WHERE service_date = @day) ORDER BY received_at", new { day = Sql.Key(date) });

    private async Task<List<StoredSurvey>> Query(string query, object? values = null) =>
        (await database.Read(sql => sql.Query<(string Id, string Name, string Synopsis, long At)>(query, values)))
            .ConvertAll(row => new StoredSurvey(row.Id, row.Name, row.Synopsis, Sql.Time(row.At)));
}
