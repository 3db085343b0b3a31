using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Core.Settlement;

namespace CwPipeline.Core.Inputs.Tickets;

/// <summary>Reads the weights of an export's rows, in tonnes.</summary>
internal sealed class TicketWeights
{
    /// <summary>A smaller deduction is less than a scale can show, so its unit is probably another.</summary>
    private const decimal LeastDeduction = 0.01m;

    private readonly WeightColumn? net, gross, tare;
    private readonly WeightColumn[] payable, deductions;
    private readonly TicketCell[] units;

    public TicketWeights(TicketLayout layout, Sheet sheet, ProblemList problems)
    {
        WeightColumn[] Read(Column column, WeightColumn? like = null) =>
            Array.ConvertAll(layout.All(column), cell => WeightColumn.Of(cell, sheet, like, problems));

        (net, gross) = (Read(TicketColumns.Net).FirstOrDefault(), Read(TicketColumns.Gross).FirstOrDefault());
        (tare, payable) = (Read(TicketColumns.Tare).FirstOrDefault(), Read(TicketColumns.Payable));
        (deductions, units) = (Read(TicketColumns.Deduction, net ?? gross), layout.All(TicketColumns.Unit));
    }

    public List<WeightColumn> Columns => [.. new[] { net, gross, tare }.OfType<WeightColumn>(), .. payable, .. deductions];

    public Weighing Read(Row row)
    {
        var (unit, doubt) = UnitOf(row);
        var weighing = new Weighing(gross?.Tonnes(row, unit), tare?.Tonnes(row, unit), net?.Tonnes(row, unit))
        {
            Payable = payable.Length == 0 ? null : payable.Min(column => column.Tonnes(row, unit)),
        };
        foreach (var column in deductions)
        {
            var (tonnes, isDoubtful) = Deduction(row, column, unit, weighing.Load ?? 0);
            weighing = weighing with { Deduction = weighing.Deduction + (isDoubtful ? 0 : tonnes) };

            // Where the weighbridge gives the result, it does not matter how it got there.
            if (isDoubtful && weighing.Payable is null)
            {
                doubt ??= $"Its {Quote(column.Cell)} is {InputText.Quote(row.Cell(column.Cell.Index)!)}, and the unit of that is not clear.";
            }
        }

        return weighing with { Doubt = doubt };
    }

    private static string Quote(TicketCell cell) => InputText.Quote(cell.Header);

    /// <summary>Some exports write a deduction as a negative figure, and a spreadsheet keeps 5% as 0.05.</summary>
    private static (decimal Tonnes, bool IsDoubtful) Deduction(Row row, WeightColumn column, double? unit, decimal load)
    {
        var text = InputText.Normalize(row.Cell(column.Cell.Index) ?? "");
        if (!column.IsPercentage && !text.EndsWith('%'))
        {
            var tonnes = Math.Abs(column.Tonnes(row, unit) ?? 0);
            return (tonnes, tonnes is > 0 and < LeastDeduction && !column.IsStated);
        }

        var number = ParsedNumber.Of(text.TrimEnd('%', ' '));
        return (number.WithPoint ?? number.WithComma) is { } figure && Math.Abs(figure) is <= 100 and var percent
            ? (Math.Round(Math.Abs(load) * (decimal)percent / 100, 3), percent is > 0 and < 1 && !text.EndsWith('%'))
            : (0, !InputText.IsNoValue(text));
    }

    /// <summary>Text that does not look like a unit is passed over, since 单位 also means a company, and "unit" a truck.</summary>
    private (double? Divisor, string? Doubt) UnitOf(Row row)
    {
        foreach (var cell in units)
        {
            var text = row.Cell(cell.Index) ?? "";
            var (key, main) = (InputText.Key(text), net ?? gross);
            var isKnown = TicketColumns.Weight.Units.TryGetValue(key, out var divisor);
            if (isKnown && !(main is { IsStated: true } && main.Divisor != divisor))
            {
                return (divisor, null);
            }

            if (isKnown || (!InputText.IsNoValue(text) && (Quantity.IsUnitOfAmount(key) || Quantity.HoldsForeignUnit(key))))
            {
                return (null, $"Its {Quote(cell)} is {InputText.Quote(text)}, which is not the unit that its weight is read in.");
            }
        }

        return default;
    }
}
