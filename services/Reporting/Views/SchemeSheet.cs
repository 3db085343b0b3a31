using CwPipeline.Core.Verification;
using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Reporting.Views;

/// <summary>
/// A day's scheme compared with the market fee, and the subsidy that each fleet receives. If the day proposes a new scheme, this shows the
/// proposed one. Finer rates of release 0.2.0 are shown as they were published, and their amounts as they were planned.
/// </summary>
/// <param name="Effect">Null if the scheme was not designed on this day.</param>
internal sealed record SchemeSheet(
    IReadOnlyList<FeeRow> Fees, IReadOnlyList<BonusRow> Bonuses, IReadOnlyList<Recipient> Recipients, SchemeEffect? Effect)
{
    public IReadOnlyList<ChargeRow> Charges { get; init; } = [];

    public static SchemeSheet Of(CheckedDay orders)
    {
        var (day, inForce) = (orders.Proposal ?? orders, orders.Proposal is null ? null : orders.Scheme);
        var km = day.Roads.Roads.ToDictionary(road => (road.From, road.To), road => road.Km);
        var kinds = day.Scenario.Sites.ToDictionary(site => site.Id, site => site.Kind);
        var loads = day.Dispatch.Plan.Orders.Where(order => order.Tonnes > 0).ToList();
        var delivered = loads.ToLookup(order => (order.To, order.Fleet, order.Material), order => order.Tonnes);
        var formerFees = inForce?.Fees.ToDictionary(fee => (fee.Facility, fee.Fleet, fee.Material), fee => fee.PerTonne);
        List<FeeRow> fees =
        [
            .. from fee in day.Scheme.Fees
               let key = (fee.Facility, fee.Fleet, fee.Material)
               let market = day.Scenario.MarketFeeAt(fee.Facility, fee.Material)
               let tonnes = delivered[key].Sum()
               select new FeeRow(
                   fee.Facility, fee.Fleet, fee.Material, WholeCents.Round(market), WholeCents.Round(formerFees?.GetValueOrDefault(key, market)),
                   WholeCents.Round(fee.PerTonne), tonnes, (market - fee.PerTonne) * tonnes),
        ];
        List<BonusRow> bonuses =
        [
            .. from bonus in day.Scheme.Bonuses
               let former = inForce?.Bonuses.Where(old => old.Fleet == bonus.Fleet).Sum(old => old.PerLoadedKm)
               where bonus.PerLoadedKm > 0 || former > 0
               let loadedKm = loads.Where(load => load.Fleet == bonus.Fleet).Sum(load => km[(load.From, load.To)])
               select new BonusRow(
                   bonus.Fleet, WholeCents.Round(former), WholeCents.Round(bonus.PerLoadedKm), loadedKm, bonus.PerLoadedKm * loadedKm),
        ];
        List<ChargeRow> charges =
        [
            .. from fleet in day.Scenario.Fleets
               let former = inForce?.Charges.Where(old => old.Fleet == fleet.Id).Sum(old => old.PerKm)
               let rate = day.Scheme.Charges.Where(charge => charge.Fleet == fleet.Id).Sum(charge => charge.PerKm)
               where rate > 0 || former > 0
               let driven = day.Dispatch.Plan.Orders
                   .Where(order => order.Fleet == fleet.Id && !day.Scenario.Settings.Rules.IsFree(kinds[order.From], kinds[order.To]))
                   .Sum(order => km.GetValueOrDefault((order.From, order.To)))
               select new ChargeRow(fleet.Id, WholeCents.Round(former), WholeCents.Round(rate), driven, rate * driven),
        ];
        return new SchemeSheet(
            fees,
            bonuses,
            [
                .. day.Scenario.Fleets.Select(fleet => new Recipient(
                    fleet.Id, fleet.Power, day.Dispatch.Figures.Trucks[fleet.Id],
                    fees.Where(fee => fee.Fleet == fleet.Id).Sum(fee => fee.Rebate),
                    bonuses.Where(bonus => bonus.Fleet == fleet.Id).Sum(bonus => bonus.Amount), fleet.Carrier,
                    charges.Where(charge => charge.Fleet == fleet.Id).Sum(charge => charge.Amount))),
            ],
            day.Design is { } design ? SchemeEffect.Of(design, orders.Proposal is null ? null : orders.Dispatch) : null)
        {
            Charges = charges,
        };
    }
}

/// <param name="FeeInForce">Null unless the fee is only proposed.</param>
/// <param name="Tonnes">The tonnes delivered at this fee in the scheme's orders.</param>
/// <param name="Rebate">The market fee less the fee, on those tonnes.</param>
internal sealed record FeeRow(
    string Facility, string Fleet, string Material, double MarketFee, double? FeeInForce, double Fee, double Tonnes, double Rebate)
{
    /// <summary>What this fee adds to the subsidy, which is its rebate. Clients of the API read it under this name.</summary>
    public double Subsidy => Rebate;
}

internal sealed record BonusRow(string Fleet, double? InForce, double PerLoadedKm, double LoadedKm, double Amount);

internal sealed record ChargeRow(string Fleet, double? InForce, double PerKm, double Km, double Amount);

/// <summary>One fleet's part of the subsidy, in the scheme's orders.</summary>
internal sealed record Recipient(string Fleet, Power Power, int Trucks, double FeesForgone, double Bonuses, string? Carrier, double Charges);

/// <summary>What a newly designed scheme does to pollution, subsidy and profit.</summary>
/// <param name="AtMarketFee">The carrier's most profitable plan found without a scheme.</param>
/// <param name="UnderScheme">The carrier's most profitable plan found under the scheme.</param>
/// <param name="Orders">The low-pollution, near-optimal plan that is dispatched under the scheme.</param>
/// <param name="InForce">The orders that apply until the scheme is approved. Null unless it is a proposal.</param>
/// <param name="PollutionRange">Among plans within 0.1% of the best profit under the scheme.</param>
/// <param name="BaselinePollutionRange">The same at the market fee, if it was measured.</param>
/// <param name="PollutionBound">Proven: no plan pollutes less.</param>
/// <param name="ProfitBound">Proven: no plan earns more under the scheme.</param>
internal sealed record SchemeEffect(
    PlanOutcome AtMarketFee, PlanOutcome UnderScheme, PlanOutcome Orders, PlanOutcome? InForce, double? ReductionPercent,
    PollutionRange PollutionRange, PollutionRange? BaselinePollutionRange, double PollutionBound, double ProfitBound,
    IReadOnlyList<TradeOffPoint> TradeOff, SchemeValue Value)
{
    public static SchemeEffect Of(CheckedDesign design, CheckedPlan? inForce) => new(
        PlanOutcome.Of(design.Baseline), PlanOutcome.Of(design.Response), PlanOutcome.Of(design.Dispatch),
        inForce is null ? null : PlanOutcome.Of(inForce),
        design.ReductionPercent, design.Chosen.PollutionRange, design.Chosen.BaselinePollutionRange, design.PollutionBound,
        design.Dispatch.ProfitBound!.Value, [.. design.Chosen.TradeOff.Select(point => new TradeOffPoint(point.Subsidy, point.Pollution))],
        SchemeValue.Of(design));
}

internal sealed record PlanOutcome(double Pollution, double Subsidy, double Profit)
{
    public static PlanOutcome Of(CheckedPlan plan) => new(plan.Figures.Pollution, plan.Figures.Subsidy, plan.Figures.Profit);
}

internal sealed record TradeOffPoint(double Subsidy, double Pollution);
