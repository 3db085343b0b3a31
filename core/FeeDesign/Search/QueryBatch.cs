namespace CwPipeline.Core.FeeDesign.Search;

/// <summary>Carrier queries that are being solved. A search coroutine yields a batch, and resumes once all of it is answered.</summary>
/// <param name="Schemes">The rates to record as trials. Empty for a gradient query, whose pollution price is no part of any real scheme.</param>
internal sealed record QueryBatch(IReadOnlyList<double[]> Schemes, Task<CarrierResponse[]> Completion)
{
    /// <summary>Shown to the user while the batch is solved.</summary>
    public string? ProgressMessage { get; init; }

    /// <summary>Blocks unless the batch is complete, so read it only after yielding it. Queries made after the deadline are dropped.</summary>
    public CarrierResponse[] Responses => Completion.Result;

    /// <summary>The schemes with their responses. It blocks in the same way.</summary>
    public List<Trial> Trials => [.. Schemes.Zip(Responses, (rates, response) => new Trial(rates, response))];
}
