namespace CwPipeline.Core.FeeDesign.Tariffs;

/// <summary>Chooses the days that a tariff's search sees.</summary>
internal static class SearchDays
{
    /// <summary>Each scheme is solved on every one of them, so this keeps the search's time the same for a month and for a year.</summary>
    private const int Most = 16;

    public static int CountOf(int days) => days < 3 ? days : Math.Min(Most, 4 * days / 5);

    /// <summary>
    /// At most four fifths of the days, or both of two. They are spread evenly by tonnes, so that the sample and the rest both have light and
    /// heavy days.
    /// </summary>
    /// <returns>Their indices, in order.</returns>
    public static List<int> Of(IReadOnlyList<DesignDay> days)
    {
        var count = CountOf(days.Count);
        var byTonnes = Enumerable.Range(0, days.Count).OrderBy(at => days[at].Scenario.Demand.Sum(row => row.Tonnes)).ToList();
        return [.. Enumerable.Range(0, count).Select(rank => byTonnes[(2 * rank + 1) * days.Count / (2 * count)]).Order()];
    }
}
