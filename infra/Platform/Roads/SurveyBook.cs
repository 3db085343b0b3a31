using CwPipeline.Platform.Files;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Platform.Roads;

/// <param name="FilesId">The id of its tables, and so its own: the same trace gives the same survey.</param>
internal sealed record StoredSurvey(string FilesId, string FileName, string Synopsis, DateTimeOffset ReceivedAt);

/// <summary>What was made of the traces that came through the inbox or by HTTP. The traces themselves are not kept.</summary>
internal sealed class SurveyBook(Database database, DocumentStore documents)
{
    public Task<string> Keep(string fileName, string synopsis, IReadOnlyList<NamedFile> files) => database.Write(async sql =>
    {
        var batch = new DocumentBatch();
        var id = batch.AddFiles(files);
        await documents.Insert(sql, batch);
        await sql.Execute(
            """
            INSERT INTO surveys (files_id, file_name, synopsis, received_at)
            SELECT @id, @fileName, @synopsis, @Now WHERE NOT EXISTS (SELECT 1 FROM surveys WHERE files_id = @id)
            """,
            new { id, fileName, synopsis, sql.Now });
        return id;
    });

    /// <summary>Oldest first.</summary>
    public async Task<List<StoredSurvey>> All() => (await database.Read(sql => sql.Query<(string Id, string Name, string Synopsis, long At)>(
        "SELECT files_id, file_name, synopsis, received_at FROM surveys ORDER BY received_at")))
        .ConvertAll(row => new StoredSurvey(row.Id, row.Name, row.Synopsis, Sql.Time(row.At)));
}
