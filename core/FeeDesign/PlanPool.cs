namespace CwPipeline.Core.FeeDesign;

/// <summary>
/// The whole-truck plans that a design has seen. With few trucks the solver often misses the best plan under one scheme and finds it under
/// another. A plan stays feasible whatever the rates, so the carrier is taken to choose the best of them all.
/// </summary>
internal sealed class PlanPool(LeverSet levers)
{
    private readonly List<CarrierResponse> plans = [];

    public IReadOnlyList<CarrierResponse> All => plans;

    /// <summary>Relaxed responses are left out, and so are those that miss demand.</summary>
    public void Add(params IEnumerable<CarrierResponse> responses) =>
        plans.AddRange(responses.Where(response => !response.IsRelaxed && DesignProblem.MeetsDemand(response)));

    /// <summary>The response, with each day's plan replaced if a known one meets the demand and is worth more to the carrier.</summary>
    /// <remarks>A relaxed response stays as it is, and so does one for only some of the pool's days.</remarks>
    /// <param name="price">What the carrier pays for its pollution.</param>
    public CarrierResponse Improve(CarrierResponse response, double[] rates, double price = 0)
    {
        if (response.IsRelaxed || !plans.TrueForAll(plan => plan.Days.Count == response.Days.Count))
        {
            return response;
        }

        var best = response.Answers.Select((_, day) => plans.Prepend(response).MaxBy(plan => Worth(plan, day))!).ToList();
        return best.TrueForAll(plan => plan == response) ? response : new([.. best.Select((plan, day) => plan.Answers[day])], levers);

        (bool MeetsDemand, double Value) Worth(CarrierResponse plan, int day) => (
            plan.Answers[day].Footprint.UnservedTonnes == 0,
            Math.Round(plan.Days[day].Profit(rates) - price * plan.Answers[day].Footprint.Pollution, 6));
    }
}
