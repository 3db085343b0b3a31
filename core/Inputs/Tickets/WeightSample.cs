using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Tables;
using static CwPipeline.Core.Inputs.Tickets.TicketColumns;

namespace CwPipeline.Core.Inputs.Tickets;

/// <summary>The first figures in each of an export's columns of weights, which show its decimal mark and its units.</summary>
internal sealed class WeightSample
{
    private const int FiguresToJudge = 200;

    private readonly ILookup<int, Figure> figures;

    /// <param name="statedMark">That of the settings. The file's own figures come first.</param>
    public WeightSample(TicketLayout layout, Sheet sheet, char? statedMark)
    {
        var (time, unit) = (layout[Time]!.Index, layout[Unit]?.Index ?? -1);

        // A row with no time may be a total.
        var lines = sheet.Body.Where(line => time < line.Cells.Length && line.Cells[time] is not "");
        var all = layout.Weights.SelectMany(cell => lines
            .Where(line => cell.Index < line.Cells.Length && line.Cells[cell.Index] is not ("" or "0"))
            .Select(line => new Figure(cell, line, line.Cells.ElementAtOrDefault(unit) ?? ""))
            .Where(figure => figure.Number.IsNumber && figure.Number.WithPoint != 0).Take(FiguresToJudge)).ToList();
        (Sheet, figures) = (sheet, all.ToLookup(figure => figure.Cell.Index));
        DecimalMark = all.Select(figure => figure.ShownMark).OfType<char>().Distinct().ToList() is [var only] ? only
            : statedMark ?? all.Select(figure => figure.ImpliedMark).FirstOrDefault(mark => mark is not null) ?? (sheet.Separator == ';' ? ',' : '.');
    }

    public Sheet Sheet { get; }

    /// <summary>If nothing shows it, either mark gives the same load: 14.280 is 14.28 t or 14,280 kg.</summary>
    public char DecimalMark { get; }

    /// <summary>The column's figures that have no unit of their own, without their signs.</summary>
    public List<double> Sizes(TicketCell cell) =>
    [
        .. figures[cell.Index].Where(figure => figure.OwnDivisor is null).Select(figure => figure.Number)
            .Select(number => Math.Abs((DecimalMark == '.' ? number.WithPoint ?? number.WithComma : number.WithComma ?? number.WithPoint)!.Value)),
    ];

    /// <param name="RowUnit">What the row's column for a unit says.</param>
    private sealed record Figure(TicketCell Cell, Line Line, string RowUnit)
    {
        public ParsedNumber Number { get; } = Line.IsNumeric?[Cell.Index] == true
            ? ParsedNumber.Of(Line.Cells[Cell.Index]) with { WithComma = null }
            : ParsedNumber.Of(Line.Cells[Cell.Index]);

        public double? OwnDivisor => Weight.Units.TryGetValue(InputText.Key(Number.Unit is "" ? RowUnit : Number.Unit), out var unit) ? unit : null;

        public char? ShownMark => Line.IsNumeric?[Cell.Index] == true ? null : Number.Mark;

        /// <summary>No scale shows grams, and no truck weighs thousands of tonnes.</summary>
        public char? ImpliedMark =>
            Number is { WithPoint: { } point, WithComma: { } comma } && point != comma && (OwnDivisor ?? WeightUnits.In(Cell.Header)) is { } divisor
                ? (Math.Abs(point) < Math.Abs(comma)) == (divisor == 1) ? '.' : ','
                : null;
    }
}
