using CwPipeline.Core.Inputs.Tickets;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Settlement;

/// <summary>Remembers how a person mapped an export's columns, for the next file with the same headers.</summary>
internal sealed class ColumnMappingRepository(Database database)
{
    private const string Prefix = "ticket-columns/";

    public static Task Remember(Sql sql, string signature, string columns) => columns == TicketFormat.NoMapping
        ? sql.Execute("DELETE FROM markers WHERE name = @name", new { name = Prefix + signature })
        : Markers.Set(sql, Prefix + signature, columns);

    /// <summary>The format with the mappings that are remembered.</summary>
    public async Task<TicketFormat> Recall(TicketFormat format)
    {
        var rows = await database.Read(sql => sql.Query<(string Name, string Columns)>(
            "SELECT name, content FROM markers WHERE name LIKE @pattern", new { pattern = Prefix + "%" }));
        return format with { Remembered = rows.ToDictionary(row => row.Name[Prefix.Length..], row => row.Columns) };
    }
}
