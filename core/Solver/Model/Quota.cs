namespace CwPipeline.Core.Solver.Model;

/// <summary>The range of kilograms still to move for a demand band or a daily limit. The minimum goes negative once it is exceeded.</summary>
internal readonly record struct Quota(long Least, long Most)
{
    public long Unmet => Math.Max(0, Least);

    public Quota After(long kg) => new(Least - kg, Most - kg);
}
