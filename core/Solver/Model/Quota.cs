namespace CwPipeline.Core.Solver.Model;

/// <summary>The least and most kilograms still to move. The least falls below zero once it is met.</summary>
internal readonly record struct Quota(long Least, long Most)
{
    public long Short => Math.Max(0, Least);

    public Quota After(long kg) => new(Least - kg, Most - kg);
}
