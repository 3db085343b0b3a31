using System.Text.Json;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Reporting.Audit;

/// <summary>Follows the ids in documents, and checks each document against its id. An id is a JSON property whose name ends in "Id".</summary>
internal sealed class References(IDocuments documents)
{
    // Nights share most of their inputs, so each document is read once.
    private readonly Dictionary<string, (string? Fault, IReadOnlyList<Reference> Next)> known = [];

    public static IReadOnlyList<Reference> In(ReadOnlySpan<byte> json)
    {
        List<Reference> found = [];
        var reader = new Utf8JsonReader(json);
        var fileName = "";
        while (reader.Read())
        {
            if (reader.TokenType == JsonTokenType.PropertyName && (reader.ValueSpan.EndsWith("Id"u8) || reader.ValueTextEquals("name"u8))
                && reader.GetString() is { } property && reader.Read() && reader.TokenType == JsonTokenType.String && reader.GetString() is { } value)
            {
                fileName = property == "name" ? value : fileName;
                found.AddRange(property == "name" || value.Length != 64 ? [] : [new Reference(Role(property, fileName), value)]);
            }
        }

        return found;
    }

    public bool HasSeen(string id) => known.ContainsKey(id);

    /// <returns>Every document that the roots lead to, and what is wrong with any of them.</returns>
    public async Task<(IReadOnlyCollection<string> Ids, IReadOnlyList<string> Faults)> Follow(IEnumerable<Reference> roots)
    {
        var (ids, faults, queue) = (new HashSet<string>(), new List<string>(), new Queue<Reference>(roots));
        while (queue.TryDequeue(out var reference))
        {
            if (ids.Add(reference.Id))
            {
                var (fault, next) = known[reference.Id] = known.TryGetValue(reference.Id, out var seen) ? seen : await Inspect(reference.Id);
                faults.AddRange(fault is null ? [] : [$"the {reference.Role} {reference.Id} {fault}"]);
                next.ToList().ForEach(queue.Enqueue);
            }
        }

        return (ids, faults);
    }

    /// <summary>"highPointPlanId" is the high point plan.</summary>
    private static string Role(string property, string fileName) => property == "contentId"
        ? $"file {fileName}".TrimEnd()
        : string.Concat(property[..^2].Select(letter => char.IsUpper(letter) ? $" {char.ToLowerInvariant(letter)}" : $"{letter}"));

    private async Task<(string? Fault, IReadOnlyList<Reference> Next)> Inspect(string id)
    {
        try
        {
            return await documents.Find(id) switch
            {
                null => ("is missing", []),
                { IsIntact: false } => ("has been changed", []),
                { Kind: Document.FileKind } => (null, []),
                var document => (null, In(document.Body)),
            };
        }
        catch (Exception error) when (error is JsonException or InvalidDataException)
        {
            return ("cannot be read", []);
        }
    }
}

/// <param name="Role">What the document is to whatever names it, in words.</param>
internal sealed record Reference(string Role, string Id);
