using System.Text;
using CwPipeline.Domain;
using CwPipeline.Domain.Networks;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Nights.Approval;
using CwPipeline.Nights.Record;
using CwPipeline.Nights.Settlement;
using CwPipeline.Nights.Setups;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Retention;

/// <summary>The mark phase of the store's garbage collection. Documents never change, so each one's references are read only once.</summary>
internal sealed class ReachableDocuments
{
    /// <summary>These are kept even without a row, since the audit finds a deleted row by them.</summary>
    public static readonly string[] RootKinds =
    [
        nameof(AuditRecord), nameof(Ruling), nameof(Setup), nameof(Feed), nameof(Fact), Fact.BanKind, nameof(Posting), nameof(Closing),
        nameof(LedgerAct),
        nameof(Payment),
    ];

    /// <summary>These are large, and refer to nothing.</summary>
    private static readonly string[] LeafKinds =
        [Document.FileKind, nameof(Plan), nameof(Network), nameof(Certificate), nameof(RoadTable), nameof(Scheme), nameof(DayTracks)];

    private readonly Dictionary<string, string[]> references = [];

    /// <exception cref="CheckFailedException">If a document is missing or damaged, so that what it refers to is not known.</exception>
    public async Task<List<string>> FindUnreachable(Sql sql)
    {
        var kinds = (await sql.Query<(string Id, string Kind)>("SELECT id, kind FROM documents")).ToDictionary();
        var messages = await sql.Query<string>(
            """
            SELECT command FROM runs UNION ALL SELECT outcome FROM runs WHERE outcome IS NOT NULL
            UNION ALL SELECT message FROM steps UNION ALL SELECT answer FROM steps WHERE answer IS NOT NULL
            """);
        var queue = new Queue<string>(
        [
            .. await sql.Query<string>("SELECT record_id FROM audit UNION ALL SELECT files_id FROM surveys"),
            .. kinds.Where(document => RootKinds.Contains(document.Value)).Select(document => document.Key),
            .. messages.SelectMany(json => IdsIn(Encoding.UTF8.GetBytes(json))),
        ]);
        HashSet<string> reached = [];
        while (queue.TryDequeue(out var id))
        {
            if (reached.Add(id) && !LeafKinds.Contains(kinds.GetValueOrDefault(id)))
            {
                Array.ForEach(references.GetValueOrDefault(id) ?? (references[id] = await ReadReferences(sql, id)), queue.Enqueue);
            }
        }

        return [.. kinds.Keys.Except(reached)];
    }

    private static string[] IdsIn(byte[] json) => [.. DocumentReference.FindAll(json).Select(reference => reference.Id)];

    private static async Task<string[]> ReadReferences(Sql sql, string id) => await DocumentStore.Find(sql, id) is { IsIntact: true } document
        ? IdsIn(document.Body)
        : throw new CheckFailedException($"nothing was deleted, since the document {id} is missing or changed; run cw audit verify");
}
