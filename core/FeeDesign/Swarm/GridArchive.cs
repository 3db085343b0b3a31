namespace CwPipeline.Core.FeeDesign.Swarm;

/// <summary>The positions that none dominates, kept diverse by a grid over the two objectives (section 4.1.2).</summary>
internal sealed class GridArchive(int capacity, int gridSize, Random random)
{
    private readonly List<Position> members = [];

    public IReadOnlyList<Position> Members => members;

    /// <summary>The paper's final choice: the least pollution, which in the archive has the least outlay for it.</summary>
    public Position Cleanest => members.MinBy(member => member.Pollution)!;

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
            var answer = Cleanest;
            members.Remove(Roulette(crowd => crowd, member => member != answer));
        }
    }

    /// <summary>The emptier a cell, the likelier it is to lead.</summary>
    public Position PickLeader() => Roulette(crowd => 1.0 / crowd, _ => true);

    private Position Roulette(Func<int, double> oddsOfCell, Func<Position, bool> isEligible)
    {
        var (across, down) = (Axis(member => member.Pollution), Axis(member => member.Outlay));
        var cells = members.Where(isEligible).GroupBy(member => (across(member), down(member))).Select(cell => cell.ToList()).ToList();
        var ticket = random.NextDouble() * cells.Sum(cell => oddsOfCell(cell.Count));
        var chosen = cells.FirstOrDefault(cell => (ticket -= oddsOfCell(cell.Count)) < 0, cells[^1]);
        return chosen[random.Next(chosen.Count)];
    }

    private Func<Position, int> Axis(Func<Position, double> objective)
    {
        var (least, most) = (members.Min(objective), members.Max(objective));
        return member => most > least ? Math.Min(gridSize - 1, (int)(gridSize * (objective(member) - least) / (most - least))) : 0;
    }
}
