using CwPipeline.Core.FeeDesign.Tariffs;
using CwPipeline.Messages;

namespace CwPipeline.Core.FeeDesign;

/// <summary>Estimates how much of a fee design is done, by weighing the answers so far against those that such a design usually needs.</summary>
/// <param name="expected">In relaxed answers.</param>
internal sealed class MeteredContext(IPlanningContext inner, double expected, Action<double> reportShare) : IPlanningContext
{
    // What a plan costs, in relaxed answers.
    private const int QuickPlan = 4, FullPlan = 8;

    /// <summary>Up to this share the estimate is taken as it is. It then nears 1, however much longer the design goes on.</summary>
    private const double TrustedShare = 0.85;

    private const int SearchAnswers = 60, AnswersAfterSearch = 15, AnswersAfterTariffSearch = 7;

    private int done;

    public static MeteredContext ForNight(IPlanningContext inner, RunRequest request, Action<double> reportShare) => new(
        inner,
        (request.Swarm is { } swarm ? swarm.Particles * swarm.Rounds * (swarm.WholeTrucks ? QuickPlan : 1) : SearchAnswers) + AnswersAfterSearch
            + 3 * FullPlan + QuickPlan,
        reportShare);

    public static MeteredContext ForTariff(IPlanningContext inner, int days, Action<double> reportShare) =>
        new(inner, SearchDays.CountOf(days) * SearchAnswers + days * (2 * QuickPlan + AnswersAfterTariffSearch), reportShare);

    public async Task<SchemeAnswered> Ask(string networkId, CarrierQuery query)
    {
        var answer = await inner.Ask(networkId, query);
        var cost = query.Precision switch { Precision.Relaxed => 1, Precision.QuickWholeTrucks => QuickPlan, _ => FullPlan };
        var after = Interlocked.Add(ref done, cost);

        // Each report is a message on the bus, and a swarm or a long tariff has thousands of answers.
        if ((int)(100 * ShareAt(after)) > (int)(100 * ShareAt(after - cost)))
        {
            reportShare(ShareAt(after));
        }

        return answer;
    }

    public Task<T> Get<T>(string id)
        where T : class => inner.Get<T>(id);

    public string AddResult(object document) => inner.AddResult(document);

    public Task<string> Put(object document) => inner.Put(document);

    public Task ReportProgress(string message) => inner.ReportProgress(message);

    private double ShareAt(int answers) => answers / expected is > TrustedShare and var share
        ? 1 - (1 - TrustedShare) * Math.Exp((TrustedShare - share) / (1 - TrustedShare))
        : answers / expected;
}
