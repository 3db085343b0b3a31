namespace CwPipeline.Core.Solver.Rounding;

/// <summary>How hard <see cref="RoundingHeuristic"/> works on a plan. The defaults are for the orders of a district.</summary>
internal sealed record RoundingEffort
{
    /// <summary>Below this many trucks out, a whole-truck plan can lie far from the relaxation.</summary>
    public const int FewTrucks = 15;

    private const int ManyTrucks = 200;

    private static readonly RoundingEffort Quick = new() { IsQuick = true, Searches = 1, AttemptsForValue = 2, BeamWidth = 20 };

    /// <summary>A fee search asks for dozens of these. Many small, rough repairs find more there than a few careful ones.</summary>
    private static readonly RoundingEffort QuickWithFewTrucks = Quick with
    {
        LimitsTrucks = false,
        AttemptsForValue = 1,
        BeamWidth = 6,
        MovesPerPass = 48,
        FirstEpochs = 2,
        IterationsPerEpoch = 15,
        ToursToFree = (2, 3),
        SameClassesProbability = 0,
        ForcedTourProbability = 1,
    };

    /// <summary>Luck evens out within one dive, and one truck matters little.</summary>
    private static readonly RoundingEffort WithManyTrucks =
        new() { HasManyTrucks = true, Searches = 1, AttemptsForValue = 1, GapToDiveAgain = 0.01, WorkPerPass = 320_000_000, MaxIdlePasses = 2 };

    /// <summary>A quick plan has no branching, and one pass of the neighbourhood search.</summary>
    public bool IsQuick { get; private init; }

    /// <summary>With many trucks, branching costs much and gains little, so it only prepares a second dive.</summary>
    public bool HasManyTrucks { get; private init; }

    /// <summary>The randomised searches that run side by side.</summary>
    public int Searches { get; private init; } = 2;

    /// <summary>Whether the first search holds each fleet to the relaxation's count of trucks.</summary>
    public bool LimitsTrucks { get; private init; } = true;

    /// <summary>How often a dive may round its first payload class, to lose less by it.</summary>
    public int AttemptsForValue { get; private init; } = 3;

    /// <summary>A plan with a smaller relative gap is not worth a second dive, which mostly saves one truck.</summary>
    public double GapToDiveAgain { get; private init; } = 0.004;

    public int BeamWidth { get; private init; } = TourBeamSearch.MaxWidth;

    /// <summary>The epochs that a dive gives the relaxation before it fixes a payload class's first tour.</summary>
    public int FirstEpochs { get; private init; } = 6;

    public int IterationsPerEpoch { get; private init; } = 60;

    public int MovesPerPass { get; private init; } = 20;

    /// <summary>The search for profit ends after so many passes in a row that gain nothing.</summary>
    public int MaxIdlePasses { get; private init; } = 4;

    /// <summary>A pass ends early after so many work units.</summary>
    public long WorkPerPass { get; private init; } = 40_000_000;

    public (int Least, int Most) ToursToFree { get; private init; } = (3, 12);

    /// <summary>How often a repair may use only the payload classes of the tours that were freed.</summary>
    public double SameClassesProbability { get; private init; } = 0.7;

    /// <summary>How often a repair starts with a tour that the relaxation did not choose.</summary>
    public double ForcedTourProbability { get; private init; } = 0.3;

    /// <summary>With few trucks, the second search makes many rough repairs, which find other plans than careful ones do.</summary>
    public RoundingEffort ForRepairs(int search, int trucks) =>
        search > 0 && trucks < FewTrucks ? QuickWithFewTrucks with { MovesPerPass = 4 * MovesPerPass } : this;

    /// <param name="trucks">Those that the relaxation sends out.</param>
    public static RoundingEffort For(bool isQuick, double trucks) => isQuick
        ? trucks < FewTrucks ? QuickWithFewTrucks : Quick
        : trucks < ManyTrucks ? new() : WithManyTrucks;
}
