namespace CwPipeline.Core.FeeDesign;

internal interface IFeeSearch
{
    string Method { get; }

    /// <summary>The decimals of the fees that it publishes.</summary>
    int Decimals { get; }

    Task<SearchResult> Run(DateTimeOffset? deadline, Func<string, Task> tell);
}

/// <param name="Best">Null if it found no scheme within the budget.</param>
/// <param name="Evaluations">The questions that it put to the carrier.</param>
internal sealed record SearchResult(Trial? Best, IReadOnlyList<Trial> Trials, int Evaluations);
