using System.Text.Json;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Reporting.Audit;

/// <summary>Walks the graph of documents and checks that each exists and hashes to its id.</summary>
internal sealed class ReferenceChecker(IDocumentSource documents)
{
    // Nights share most of their inputs, so each document is read once.
    private readonly Dictionary<string, (string? Fault, IReadOnlyList<DocumentReference> Next)> inspected = [];

    public bool HasSeen(string id) => inspected.ContainsKey(id);

    /// <returns>Every document reachable from the roots, and the faults found in them.</returns>
    public async Task<(IReadOnlyCollection<string> Ids, IReadOnlyList<string> Faults)> Follow(IEnumerable<DocumentReference> roots)
    {
        var (ids, faults, queue) = (new HashSet<string>(), new List<string>(), new Queue<DocumentReference>(roots));
        while (queue.TryDequeue(out var reference))
        {
            if (ids.Add(reference.Id))
            {
                var (fault, next) = inspected[reference.Id] =
                    inspected.TryGetValue(reference.Id, out var cached) ? cached : await Inspect(reference.Id);
                if (fault is not null)
                {
                    faults.Add($"the {reference.Role} {reference.Id} {fault}");
                }

                next.ToList().ForEach(queue.Enqueue);
            }
        }

        return (ids, faults);
    }

    private async Task<(string? Fault, IReadOnlyList<DocumentReference> Next)> Inspect(string id)
    {
        try
        {
            return await documents.Find(id) switch
            {
                null => ("is missing", []),
                { IsIntact: false } => ("has been changed", []),
                { Kind: Document.FileKind } => (null, []),
                var document => (null, DocumentReference.FindAll(document.Body)),
            };
        }
        catch (Exception error) when (error is JsonException or InvalidDataException)
        {
            return ("cannot be read", []);
        }
    }
}
