using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Validation;

namespace CwPipeline.Core.Inputs.Tables;

/// <summary>One line taken as the header, and the cell that stands for each column.</summary>
internal sealed class Header
{
    private readonly Dictionary<string, Field> fields = [];
    private readonly List<(Field Kept, Field Twin)> twins = [];

    public Header(Line line, IReadOnlyList<Column> columns)
    {
        (Line, Columns) = (line, columns);
        var matches =
            from cell in line.Cells.Index().Where(cell => cell.Item.Length is > 0 and < 100)
            let caption = Caption.Of(cell.Item)
            from column in columns
            let heading = column.Match(caption)
            where heading is not null
            orderby column.IsOptional, heading.Rank
            select new Field(column, cell.Index, heading);
        foreach (var match in matches.Where(match => fields.Values.All(field => field.Index != match.Index)))
        {
            // Of an id and a name, the surer will do. Two columns of figures are a question, unless one has our own name.
            if (!fields.TryAdd(match.Column.Name, match) && fields[match.Column.Name] is var kept
                && (kept.Heading.Rank == match.Heading.Rank || (match.Column.Quantity is not null && kept.Heading.Rank > 0)))
            {
                twins.Add((kept, match));
            }
        }
    }

    public Line Line { get; }

    public IReadOnlyList<Column> Columns { get; }

    public IReadOnlyCollection<Field> Fields => fields.Values;

    public IEnumerable<Column> Missing => Columns.Where(column => !column.IsOptional && !fields.ContainsKey(column.Name));

    public Field? this[string column] => fields.GetValueOrDefault(column);

    /// <returns>Whether rows can be read by it.</returns>
    public bool Check(string place, ProblemList problems)
    {
        var absent = Columns.Where(column => this[column.Name] is null).Select(column => column.Name).ToList();
        foreach (var (index, name) in Line.Cells.Index().Where(cell => cell.Item.Length > 0))
        {
            if (Fields.Concat(twins.Select(pair => pair.Twin)).All(field => field.Index != index))
            {
                // A slip in an optional column's name would otherwise drop a limit without a word.
                var near = Spelling.Slip(string.Join('_', name.Split(' ')), absent);
                absent.Remove(near ?? "");
                problems.Add(
                    near is null ? ProblemCode.UnusedColumn : ProblemCode.MisspeltColumn,
                    place,
                    $"the column {Words.Quote(name)} {(near is null ? "is not used" : $"is unknown; did you mean '{near}'?")}");
            }
        }

        if (Missing.Select(column => column.Name).Intersect(absent).ToList() is [_, ..] lacking)
        {
            problems.Add(ProblemCode.MissingColumn, place, $"the header lacks {string.Join(", ", lacking.Select(Words.Quote))}; " +
                $"it needs {string.Join(",", Columns.Where(column => !column.IsOptional).Select(column => column.Name))}");
        }

        twins.ForEach(
            pair => problems.Add(ProblemCode.TwinColumns, place, $"both {Name(pair.Kept)} and {Name(pair.Twin)} could be {pair.Kept.Column.Name}"));
        var foreign = Fields.Where(field => field.Heading.PerOurs is null).ToList();
        foreign.ForEach(field => problems.Add(ProblemCode.UnknownUnit, place, $"{Name(field)} must be in {field.Column.Quantity!.Expected}"));
        return !Missing.Any() && foreign.Count == 0;

        string Name(Field field) => Words.Quote(Line.Cells[field.Index]);
    }
}

/// <summary>Where a column is in one file, and how it is headed there.</summary>
internal sealed record Field(Column Column, int Index, Heading Heading);
