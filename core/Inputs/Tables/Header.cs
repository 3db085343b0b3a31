using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Validation;

namespace CwPipeline.Core.Inputs.Tables;

/// <summary>Matches the cells of a header line to a table's columns.</summary>
internal sealed class Header
{
    private readonly Dictionary<string, Field> fields = [];
    private readonly List<(Field Kept, Field Duplicate)> duplicates = [];

    public Header(Line line, IReadOnlyList<Column> columns)
    {
        (Line, Columns) = (line, columns);
        var matches =
            from cell in line.Cells.Index().Where(cell => cell.Item.Length is > 0 and < 100)
            let text = HeaderText.Of(cell.Item)
            from column in columns
            let headerMatch = column.Match(text)
            where headerMatch is not null
            orderby column.IsOptional, headerMatch.Rank
            select new Field(column, cell.Index, headerMatch);
        foreach (var match in matches.Where(match => fields.Values.All(field => field.Index != match.Index)))
        {
            // When two cells match one column, the better rank wins, as "site id" does over "site name". It is ambiguous if the ranks are
            // equal, or if the column is numeric and neither cell has its standard name.
            if (!fields.TryAdd(match.Column.Name, match) && fields[match.Column.Name] is var kept
                && (kept.Match.Rank == match.Match.Rank || (match.Column.Quantity is not null && kept.Match.Rank > 0)))
            {
                duplicates.Add((kept, match));
            }
        }
    }

    public Line Line { get; }

    public IReadOnlyList<Column> Columns { get; }

    public IReadOnlyCollection<Field> Fields => fields.Values;

    /// <summary>Pairs of cells that could each be one column.</summary>
    public IReadOnlyList<(Field Kept, Field Duplicate)> Duplicates => duplicates;

    public IEnumerable<Column> Missing => Columns.Where(column => !column.IsOptional && !fields.ContainsKey(column.Name));

    public Field? this[string column] => fields.GetValueOrDefault(column);

    /// <summary>Reports columns that are missing, unknown, ambiguous or in an unknown unit.</summary>
    /// <returns>Whether rows can be read with this header.</returns>
    public bool Check(string place, ProblemList problems)
    {
        var absent = Columns.Where(column => this[column.Name] is null).Select(column => column.Name).ToList();
        foreach (var (index, name) in Line.Cells.Index().Where(cell => cell.Item.Length > 0))
        {
            if (Fields.FirstOrDefault(field => field.Index == index) is { Match.UnitDivisor: not null } used)
            {
                if (HeaderRemarks.FindUnapplied(used, name) is { } reading)
                {
                    problems.Add(ProblemCode.UnusedHeaderText, place, $"the column {InputText.Quote(name)} is read as {reading}");
                }
            }
            else if (Fields.Concat(duplicates.Select(pair => pair.Duplicate)).Any(field => field.Index == index))
            {
                // It is reported below.
            }
            else if (Quantity.HoldsForeignUnit(InputText.Key(name))
                && Missing.FirstOrDefault(column => column.Quantity?.IsMeasure == true) is { } meant)
            {
                // Renaming it would plan cubic metres as tonnes.
                absent.Remove(meant.Name);
                problems.Add(ProblemCode.UnknownUnit, place, $"{InputText.Quote(name)} must be in {meant.Quantity!.Expected}");
            }
            else
            {
                // A likely typo is an error, since a misspelt optional column would otherwise silently drop a limit.
                var suggestion = NameSuggester.Suggest(string.Join('_', name.Split(' ')), absent);
                absent.Remove(suggestion ?? "");
                problems.Add(
                    suggestion is null ? ProblemCode.UnusedColumn : ProblemCode.MisspeltColumn,
                    place,
                    $"the column {InputText.Quote(name)} {(suggestion is null ? "is not used" : $"is unknown; did you mean '{suggestion}'?")}");
            }
        }

        if (Missing.Select(column => column.Name).Intersect(absent).ToList() is [_, ..] missing)
        {
            problems.Add(ProblemCode.MissingColumn, place, $"the header lacks {string.Join(", ", missing.Select(InputText.Quote))}; " +
                $"it needs {string.Join(",", Columns.Where(column => !column.IsOptional).Select(column => column.Name))}");
        }

        duplicates.ForEach(pair => problems.Add(
            ProblemCode.DuplicateColumn, place, $"both {Name(pair.Kept)} and {Name(pair.Duplicate)} could be {pair.Kept.Column.Name}"));
        var unknownUnits = Fields.Where(field => field.Match.UnitDivisor is null).ToList();
        unknownUnits.ForEach(field => problems.Add(ProblemCode.UnknownUnit, place, $"{Name(field)} must be in {field.Column.Quantity!.Expected}"));
        return !Missing.Any() && unknownUnits.Count == 0;

        string Name(Field field) => InputText.Quote(Line.Cells[field.Index]);
    }
}

/// <summary>A column's position in one file, and how its header matched.</summary>
internal sealed record Field(Column Column, int Index, HeaderMatch Match);
