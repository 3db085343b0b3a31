using CwPipeline.Domain.Plans;
using CwPipeline.Ingestion.Tables;
using CwPipeline.Platform.Files;

namespace CwPipeline.Ingestion.Readers;

/// <summary>Reads a plan's form only. Whether it makes sense is for the checker to say.</summary>
internal static class DispatchReader
{
    private static readonly string[] Columns = ["truck", "fleet", "leg", "from", "to", "depart", "arrive", "material", "tonnes"];

    public static Plan Read(NamedFile file, Problems problems)
    {
        var orders = (Table.Read(file, problems)?.Rows(Columns) ?? []).Select(ReadOrder).ToList();
        problems.ThrowIfAny();
        return new Plan(orders);
    }

    private static Order ReadOrder(Row row)
    {
        return new Order(
            Name("truck"),
            Name("fleet"),
            row.Whole("leg", 0, 1_000_000),
            Name("from"),
            Name("to"),
            row.Time("depart"),
            row.Time("arrive"),
            row.OptionalText("material") is { } material ? SpreadsheetText.Unescape(material) : null,
            row.OptionalNumber("tonnes", 0, InputLimits.Tonnes) ?? 0);

        string Name(string column) => SpreadsheetText.Unescape(row.Text(column));
    }
}
