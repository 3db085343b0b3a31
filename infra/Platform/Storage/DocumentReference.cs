using System.Text.Json;

namespace CwPipeline.Platform.Storage;

/// <summary>One document's mention of another: a JSON property whose name ends in "Id".</summary>
/// <param name="Role">What the document is to whatever names it, in words.</param>
internal sealed record DocumentReference(string Role, string Id)
{
    private const int IdLength = 64;

    public static IReadOnlyList<DocumentReference> FindAll(ReadOnlySpan<byte> json)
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

    /// <summary>Turns a property's name into words for a message: "highPointPlanId" becomes "high point plan".</summary>
    private static string RoleOf(string property, string fileName) => property == "contentId"
        ? $"file {fileName}".TrimEnd()
        : string.Concat(property[..^2].Select(letter => char.IsUpper(letter) ? $" {char.ToLowerInvariant(letter)}" : $"{letter}"));
}
