namespace CwPipeline.Core.FeeDesign.Swarm;

/// <summary>
/// The swarm's Pareto archive: the non-dominated positions, kept diverse by a grid over the two objectives (the paper's section 4.1.2).
/// </summary>
internal sealed class GridArchive(int capacity, int gridSize, Random random)
{
    private readonly List<Position> members = [];

    public IReadOnlyList<Position> Members => members;

    /// <summary>The paper's final choice: the member with the least pollution.</summary>
    public Position Cleanest => members.MinBy(member => member.Pollution)!;

    /// <summary>Adds a position unless a member dominates or equals it. When full, evicts a member, most likely from a crowded cell.</summary>
    public void Offer(Position position)
    {
        if (members.Any(member => member.Dominates(position) || (member.Pollution, member.Outlay) == (position.Pollution, position.Outlay)))
        {
            return;
        }

        members.RemoveAll(position.Dominates);
        members.Add(position);
        if (members.Count > capacity)
        {
            var cleanest = Cleanest;
            members.Remove(RouletteSelect(cellCount => cellCount, member => member != cleanest));
        }
    }

    /// <summary>Picks the global best for one particle's move, favouring sparse cells.</summary>
    public Position PickLeader() => RouletteSelect(cellCount => 1.0 / cellCount, _ => true);

    private Position RouletteSelect(Func<int, double> weightOfCell, Func<Position, bool> isEligible)
    {
        var (columnOf, rowOf) = (GridIndexer(member => member.Pollution), GridIndexer(member => member.Outlay));
        var cells = members.Where(isEligible).GroupBy(member => (columnOf(member), rowOf(member))).Select(cell => cell.ToList()).ToList();
        var draw = random.NextDouble() * cells.Sum(cell => weightOfCell(cell.Count));
        var chosen = cells.FirstOrDefault(cell => (draw -= weightOfCell(cell.Count)) < 0, cells[^1]);
        return chosen[random.Next(chosen.Count)];
    }

    private Func<Position, int> GridIndexer(Func<Position, double> objective)
    {
        var (least, most) = (members.Min(objective), members.Max(objective));
        return member => most > least ? Math.Min(gridSize - 1, (int)(gridSize * (objective(member) - least) / (most - least))) : 0;
    }
}
