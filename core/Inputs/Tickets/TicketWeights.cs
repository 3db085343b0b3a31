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

    /// <summary>One step of a scale, by which a percentage and the weight that it gives may differ.</summary>
    private const decimal ScaleStep = 0.02m;

    private readonly WeightColumn? net, gross, tare;
    private readonly WeightColumn[] payable, deductions;
    private readonly TicketCell[] units;
    private readonly int[] indices;
    private readonly Dictionary<(int Index, string Text), (double? Divisor, bool IsDoubtful)> unitMeanings = [];

    public TicketWeights(TicketLayout layout, WeightSample sample, ProblemList problems)
    {
        WeightColumn[] Read(Column column, WeightColumn? like = null) =>
            Array.ConvertAll(layout.All(column), cell => WeightColumn.Of(cell, sample, like, problems));

        (net, gross) = (Read(TicketColumns.Net).FirstOrDefault(), Read(TicketColumns.Gross).FirstOrDefault());
        (tare, payable) = (Read(TicketColumns.Tare).FirstOrDefault(), Read(TicketColumns.Payable));
        (deductions, units) = (Read(TicketColumns.Deduction, net ?? gross ?? payable[0]), layout.All(TicketColumns.Unit));
        indices = [.. layout.Weights.Select(cell => cell.Index)];
    }

    /// <summary>Accounts write a negative figure as (14) or 14-.</summary>
    public Line WithPlainSigns(Line line)
    {
        foreach (var at in indices)
        {
            if (at < line.Cells.Length && line.Cells[at] is ['(', >= '0' and <= '9', .., ')'] or [>= '0' and <= '9', .., '-'])
            {
                line = line with { Cells = [.. line.Cells[..at], $"-{line.Cells[at].Trim('(', ')', '-')}", .. line.Cells[(at + 1)..]] };
            }
        }

        return line;
    }

    public Weighing Read(Row row)
    {
        var (unit, doubt) = UnitOf(row);
        var weighing = new Weighing(gross?.Tonnes(row, unit), tare?.Tonnes(row, unit), net?.Tonnes(row, unit)) { Doubt = doubt };
        foreach (var column in payable)
        {
            // A second net that only repeats the first does not show that deductions have been made.
            if (column.Tonnes(row, unit) is { } tonnes && !(tonnes >= weighing.Payable)
                && !(column.Cell.IsSecondNet && Math.Abs(tonnes) >= Math.Abs(weighing.Net ?? decimal.MaxValue) - Weighing.ScaleError))
            {
                weighing = weighing with { Payable = tonnes };
            }
        }

        return deductions.Length == 0 ? weighing : WithDeductions(weighing, row, unit);
    }

    /// <summary>Some exports write a deduction as a negative figure, and a spreadsheet keeps 5% as 0.05.</summary>
    private static (decimal Tonnes, bool IsShare, bool IsDoubtful) Deduction(Row row, WeightColumn column, string text, double? unit, decimal load)
    {
        var isFraction = row.Line.FormatWords?[column.Cell.Index] == NumberFormat.Percent;
        var hasSign = isFraction || text.EndsWith('%');
        if (!hasSign && !(column.IsPercentage && !char.IsLetter(text[^1])))
        {
            var tonnes = Math.Abs(column.Tonnes(row, unit) ?? 0);
            return (tonnes, false, tonnes is > 0 and < LeastDeduction && !column.IsStated);
        }

        var number = ParsedNumber.Of(text.TrimEnd('%', ' '));
        return (number.WithPoint ?? number.WithComma) is { } figure && Math.Abs(figure) * (isFraction ? 100 : 1) is <= 100 and var percent
            ? (Math.Round(Math.Abs(load) * (decimal)percent / 100, 3), true, percent is > 0 and < 1 && !hasSign)
            : (0, true, true);
    }

    private Weighing WithDeductions(Weighing weighing, Row row, double? unit)
    {
        var (weights, shares, total) = (0m, 0m, 0m);
        foreach (var column in deductions)
        {
            if (InputText.Normalize(row.Cell(column.Cell.Index) ?? "") is var text && (InputText.IsNoValue(text) || TicketVocabulary.IsNone(text)))
            {
                continue;
            }

            switch (Deduction(row, column, text, unit, weighing.Load ?? 0))
            {
                // Where the weighbridge gives the result, it does not matter how it got there.
                case { IsDoubtful: true }:
                    weighing = weighing.Payable is not null ? weighing
                        : weighing with { Doubt = $"Its {column.Cell.Name} is {InputText.Quote(text)}, and the unit of that is not clear." };
                    break;
                case var (tonnes, isShare, _):
                    (weights, shares, total) = column.IsTotal ? (weights, shares, Math.Max(total, tonnes))
                        : isShare ? (weights, shares + tonnes, total) : (weights + tonnes, shares, total);
                    break;
            }
        }

        // A percentage and the weight that it gives are one deduction.
        return weighing with { Deduction = Math.Max(total, weights > 0 && Math.Abs(weights - shares) <= ScaleStep ? weights : weights + shares) };
    }

    private (double? Divisor, string? Doubt) UnitOf(Row row)
    {
        var unit = (net ?? gross) is { IsStated: true } main ? main.Divisor : (double?)null;
        var isNamed = false;
        foreach (var cell in units)
        {
            var text = row.Cell(cell.Index) ?? "";
            var (divisor, isDoubtful) = unitMeanings.TryGetValue((cell.Index, text), out var known) ? known
                : unitMeanings[(cell.Index, text)] = MeaningOf(cell, text);
            if (isDoubtful || (divisor ?? unit) != (unit ?? divisor))
            {
                return (null, $"Its {cell.Name} is {InputText.Quote(text)}, which is not the unit that its weight is read in.");
            }

            (unit, isNamed) = (divisor ?? unit, isNamed || divisor is not null);
        }

        return (isNamed ? unit : null, null);
    }

    /// <summary>单位 also means a company, and "unit" a truck. Under those headers, text that does not look like a unit is passed over.</summary>
    private static (double? Divisor, bool IsDoubtful) MeaningOf(TicketCell cell, string text) =>
        InputText.Key(text) is var key && TicketColumns.Weight.Units.TryGetValue(key, out var divisor) ? (divisor, false)
        : (null, !InputText.IsNoValue(text)
            && (InputText.Key(cell.Header) is not ("unit" or "单位") || Quantity.IsUnitOfAmount(key) || Quantity.HoldsForeignUnit(key)));
}
