using System.Data.Common;
using System.Text.Json;
using CwPipeline.Platform.Files;
using Dapper;
using Microsoft.Extensions.Caching.Memory;

namespace CwPipeline.Platform.Storage;

/// <summary>Documents never change, so whatever this process has seen it may keep.</summary>
internal sealed class DocumentStore(Database database) : IDisposable
{
    private const long CacheBytes = 128 << 20;

    private readonly MemoryCache cache = new(new MemoryCacheOptions { SizeLimit = CacheBytes });

    public async Task<T> Get<T>(string id)
        where T : class
    {
        if (cache.Get(id) is T known)
        {
            return known;
        }

        var body = await database.Read(connection => connection.ExecuteScalarAsync<byte[]>("SELECT body FROM documents WHERE id = @id", new { id }))
            ?? throw new UnavailableException($"the store has lost the {typeof(T).Name} {id}");
        var value = body as T ?? (T)JsonSerializer.Deserialize(body, typeof(T), StoredJson.Default)!;
        Remember(id, value, body.Length);
        return value;
    }

    public async Task<IReadOnlyList<NamedFile>> GetFiles(string id) =>
        await Task.WhenAll((await Get<FileSet>(id)).Files.Select(async file => new NamedFile(file.Name, await Get<byte[]>(file.ContentId))));

    public async Task<string> Put<T>(T value)
        where T : notnull
    {
        var document = Document.Of(value);
        await database.Write((connection, transaction) => Insert(connection, transaction, document));
        return document.Id;
    }

    /// <summary>Stores the document as part of a larger transaction.</summary>
    public Task Insert(DbConnection connection, DbTransaction transaction, Document document)
    {
        Remember(document.Id, document.Value, document.Body.Length);
        return connection.ExecuteAsync(
            """
            INSERT INTO documents (id, kind, body)
            SELECT @Id, @Kind, @Body WHERE NOT EXISTS (SELECT 1 FROM documents WHERE id = @Id)
            """,
            document,
            transaction);
    }

    public void Dispose() => cache.Dispose();

    private void Remember(string id, object value, long bytes) => cache.Set(id, value, new MemoryCacheEntryOptions { Size = bytes });
}
