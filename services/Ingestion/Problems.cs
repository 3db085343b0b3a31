using CwPipeline.Platform;

namespace CwPipeline.Ingestion;

/// <summary>Gathers what is wrong with the input, so that a user can mend it all at once.</summary>
internal sealed class Problems
{
    private const int MostShown = 50;

    private readonly List<string> errors = [];
    private readonly List<string> warnings = [];

    public IReadOnlyList<string> Warnings => warnings;

    public void Add(string place, string cause) => errors.Add($"{place}: {cause}");

    /// <summary>For input that is left unused but does not stop the run.</summary>
    public void Warn(string place, string cause) => warnings.Add($"warning: {place}: {cause}");

    public void ThrowIfAny()
    {
        if (errors.Count > 0)
        {
            string[] rest = errors.Count > MostShown ? [$"and {errors.Count - MostShown} more problems"] : [];
            throw new BadInputException(string.Join('\n', errors.Take(MostShown).Concat(rest)));
        }
    }
}
