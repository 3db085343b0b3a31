using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Nights;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Reporting.Nightly;

/// <summary>Plans a night under the scheme in force. It is here and not in the designer, whose death may be the very reason.</summary>
internal sealed class FallbackStage(DocumentStore store, StepBook steps, NightBook nights, Solvers solvers) : IStage<DesignAbandoned>
{
    /// <summary>Sites, fleets and ranges may have changed since the scheme was set.</summary>
    public static Scheme Fit(Scheme scheme, Scenario day)
    {
        var facilities = day.Sites.Where(site => site.Kind == SiteKind.Facility).Select(site => site.Id).ToHashSet();
        return new Scheme(
            [
                .. scheme.Fees.Where(fee => facilities.Contains(fee.Facility) && day.Fleets.Any(fleet => fleet.Id == fee.Fleet))
                    .Select(fee => fee with { PerTonne = Math.Clamp(fee.PerTonne, day.Settings.MinFee, day.Settings.MaxFee) }),
            ],
            [
                .. scheme.Bonuses.Where(bonus => day.Fleets.Any(fleet => fleet.Id == bonus.Fleet && fleet.Power == Power.Electric))
                    .Select(bonus => bonus with { PerLoadedKm = Math.Min(bonus.PerLoadedKm, day.Settings.MaxHaulBonus) }),
            ]);
    }

    public async Task<object> Run(DesignAbandoned abandoned, StageContext context)
    {
        var request = abandoned.Request;
        var built = (await steps.Of(request.RunId)).Select(step => step.Message).OfType<NetworkBuilt>().Single();
        var scenario = await store.Get<Scenario>(built.ScenarioId);
        var scheme = Fit(await InForce(scenario.Date), scenario);

        await context.Tell("Planning the day under the scheme in force...");
        var answer = await solvers.Ask(request, built.NetworkId, scheme, Goal.MostProfit, Precision.WholeTrucks, null, context.Cancellation);
        var orders = new BoundedPlan(answer.PlanId!, answer.CertificateId!);
        return new DecisionMade(request, context.Results.Add(
            new Decision(built.ScenarioId, built.RoadsId, built.NetworkId, context.Results.Add(scheme), orders, Design: null)
            {
                FallbackReason = abandoned.Reason,
            }));
    }

    private async Task<Scheme> InForce(DateOnly date) => await nights.RecordInForce(date) is { } record
        ? await store.Get<Scheme>((await store.Get<Decision>((await store.Get<AuditRecord>(record)).DecisionId)).SchemeId)
        : Scheme.Market;
}
