using System.Text.Json;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Reporting.Audit;

/// <summary>
/// Walks the graph of documents and checks that each exists and hashes to its id. A reference is a JSON property whose name ends in "Id".
/// </summary>
internal sealed class ReferenceChecker(IDocumentSource documents)
{
    private const int IdLength = 64;

    // Nights share most of their inputs, so each document is read once.
    private readonly Dictionary<string, (string? Fault, IReadOnlyList<DocumentReference> Next)> inspected = [];

    public static IReadOnlyList<DocumentReference> FindReferences(ReadOnlySpan<byte> json)
    {
        List<DocumentReference> found = [];
        var reader = new Utf8JsonReader(json);
        var fileName = "";
        while (reader.Read())
        {
            var mayRefer = reader.TokenType == JsonTokenType.PropertyName && (reader.ValueSpan.EndsWith("Id"u8) || reader.ValueTextEquals("name"u8));
            if (mayRefer && reader.GetString() is { } property && reader.Read() && reader.TokenType == JsonTokenType.String)
            {
                // In a set of files, each one's name comes just before its id.
                var value = reader.GetString()!;
                if (property == "name")
                {
                    fileName = value;
                }
                else if (value.Length == IdLength)
                {
                    found.Add(new DocumentReference(RoleOf(property, fileName), value));
                }
            }
        }

        return found;
    }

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

    /// <summary>Turns a property's name into words for a message: "highPointPlanId" becomes "high point plan".</summary>
    private static string RoleOf(string property, string fileName) => property == "contentId"
        ? $"file {fileName}".TrimEnd()
        : string.Concat(property[..^2].Select(letter => char.IsUpper(letter) ? $" {char.ToLowerInvariant(letter)}" : $"{letter}"));

    private async Task<(string? Fault, IReadOnlyList<DocumentReference> Next)> Inspect(string id)
    {
        try
        {
            return await documents.Find(id) switch
            {
                null => ("is missing", []),
                { IsIntact: false } => ("has been changed", []),
                { Kind: Document.FileKind } => (null, []),
                var document => (null, FindReferences(document.Body)),
            };
        }
        catch (Exception error) when (error is JsonException or InvalidDataException)
        {
            return ("cannot be read", []);
        }
    }
}

/// <param name="Role">What the document is to whatever names it, in words.</param>
internal sealed record DocumentReference(string Role, string Id);
