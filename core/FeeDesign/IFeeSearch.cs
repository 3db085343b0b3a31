namespace CwPipeline.Core.FeeDesign;

/// <summary>A method of searching for the scheme with the least pollution, and then the least subsidy.</summary>
internal interface IFeeSearch
{
    /// <summary>Its name for <c>--method</c> and in <c>summary.json</c>.</summary>
    string Method { get; }

    Task<SearchResult> Run(DateTimeOffset? deadline, Func<string, Task> reportProgress);
}

/// <param name="Best">Null if it found no scheme within the budget.</param>
/// <param name="Evaluations">How many times it had the carrier's problem solved.</param>
internal sealed record SearchResult(Trial? Best, IReadOnlyList<Trial> Trials, int Evaluations);
