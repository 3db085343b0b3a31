namespace CwPipeline.Core.FeeDesign.Search;

/// <summary>Questions that are with the carrier. A strand of the search yields one, and goes on once it is answered.</summary>
/// <param name="Schemes">The schemes on trial. A wish has none, since no scheme would get its answer.</param>
internal sealed record QueryBatch(IReadOnlyList<double[]> Schemes, Task<CarrierResponse[]> Answers)
{
    /// <summary>What to tell the user meanwhile.</summary>
    public string? News { get; init; }

    /// <summary>Only for a strand that has yielded the batch. There are fewer than were asked for if time ran out.</summary>
    public CarrierResponse[] Reactions => Answers.Result;
}
