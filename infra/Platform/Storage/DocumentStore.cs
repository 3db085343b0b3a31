using System.Text;
using CwPipeline.Domain;
using Microsoft.Extensions.Caching.Memory;

namespace CwPipeline.Platform.Storage;

/// <summary>Reads and writes documents. They are immutable, so the in-memory cache never needs invalidating.</summary>
internal sealed class DocumentStore(Database database) : IDocumentSource, IDisposable
{
    private const long CacheBytes = 128 << 20;

    private readonly MemoryCache cache = new(new MemoryCacheOptions { SizeLimit = CacheBytes });

    public static async Task<Document?> Find(Sql sql, string id) =>
        await FindStored(sql, id) is { } stored ? DocumentCompression.Unpack(stored) : null;

    public Task<Document?> Find(string id) => database.Read(sql => Find(sql, id));

    public Task<T> Get<T>(string id)
        where T : class => cache.Get(id) is T cached ? Task.FromResult(cached) : database.Read(sql => Get<T>(sql, id));

    public async Task<T> Get<T>(Sql sql, string id)
        where T : class
    {
        if (cache.Get(id) is T cached)
        {
            return cached;
        }

        var document = await Find(sql, id) ?? throw new UnavailableException($"the store has lost the {typeof(T).Name} {id}; run cw audit verify");
        var value = document.Read<T>();
        AddToCache(id, value, document.Body.Length);
        return value;
    }

    public async Task<IReadOnlyList<NamedFile>> GetFiles(string id) =>
        await Task.WhenAll((await Get<FileSet>(id)).Files.Select(async file => new NamedFile(file.Name, await Get<byte[]>(file.ContentId))));

    public Task<List<(string Id, string Kind)>> List() => database.Read(sql => sql.Query<(string, string)>("SELECT id, kind FROM documents"));

    public async Task<string> Put(object value)
    {
        var batch = new DocumentBatch();
        var id = batch.Add(value);
        return await database.Write(async sql =>
        {
            await Insert(sql, batch);
            return id;
        });
    }

    /// <summary>Stores the documents as part of a larger transaction.</summary>
    public async Task Insert(Sql sql, DocumentBatch batch)
    {
        foreach (var document in batch.Documents)
        {
            AddToCache(document.Id, document.Value, document.Size);
            await sql.Execute(
                "INSERT INTO documents (id, kind, body) SELECT @Id, @Kind, @Body WHERE NOT EXISTS (SELECT 1 FROM documents WHERE id = @Id)",
                new { document.Id, document.Kind, document.Body });
        }
    }

    /// <summary>Compresses a document that an earlier release stored plain. A damaged one is left as it was found.</summary>
    /// <returns>Whether it became smaller.</returns>
    public async Task<bool> Compress(string id) =>
        await database.Read(sql => FindStored(sql, id)) is { IsIntact: true } plain
        && DocumentCompression.Pack(plain.Body) is var body && body.Length < plain.Body.Length
        && await database.Write(sql => sql.Execute("UPDATE documents SET body = @body WHERE id = @id", new { id, body }));

    public void Dispose() => cache.Dispose();

    // SQLite does not enforce column types, so a body that was edited by hand may come back as text.
    private static async Task<Document?> FindStored(Sql sql, string id) =>
        await sql.Query<(string Kind, object Body)>("SELECT kind, body FROM documents WHERE id = @id", new { id }) is [var row]
            ? new Document(id, row.Kind, row.Body as byte[] ?? Encoding.UTF8.GetBytes($"{row.Body}"))
            : null;

    private void AddToCache(string id, object value, int size) => cache.Set(id, value, new MemoryCacheEntryOptions { Size = size });
}
