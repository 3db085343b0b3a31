using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Core.FeeDesign;

/// <summary>
/// The least profit that a scheme must leave each carrier, and the rebate that pays for it: an even change in fees. The tonnes treated
/// hardly depend on such a change, so it gives a charge's revenue back without undoing its effect.
/// </summary>
/// <param name="relaxed">The relaxation at the market fee. It earns more than whole trucks can, so forecasts are compared with it.</param>
/// <param name="loss">The share of its profit that a carrier may lose.</param>
internal sealed class ProfitFloors(LeverSet levers, CarrierResponse baseline, CarrierResponse relaxed, double loss)
{
    private const double Cent = 0.01;

    /// <summary>Shares of a fee's range by which a rebate may change, for all carriers and between two, and leave the plans as they are.</summary>
    private const double NeutralChange = 0.1, NeutralDifference = 0.02;

    /// <summary>As a share of the carriers' profit.</summary>
    private const double MaxOverpayment = 0.005;

    private readonly int[] fees = [.. Enumerable.Range(0, levers.Count).Where(at => levers.All[at].Kind == RateKind.Fee)];

    public double[] For(CarrierResponse response) =>
        [.. (response.IsRelaxed ? relaxed : baseline).Carriers.Select(own => own.ProfitAtMarket - loss * Math.Abs(own.ProfitAtMarket))];

    /// <summary>The market fee keeps them by definition, however two solves of it may differ.</summary>
    public bool AreKeptBy(Trial trial) => trial.IsMarket || AreKept(trial.Rates, [trial.Response]);

    /// <summary>How far the carriers' joint profit is below the sum of their floors.</summary>
    public double JointShortfall(Trial trial) => trial.IsMarket ? 0 : Math.Max(0, For(trial.Response).Sum() - trial.Response.Profit(trial.Rates));

    /// <param name="margin">The share of its profit that each carrier must have above its floor.</param>
    /// <param name="carrier">The only one to check. Null is all.</param>
    public bool AreKept(double[] rates, IReadOnlyList<CarrierResponse> responses, double margin = 0, int? carrier = null) =>
        responses.All(response => For(response).Index().All(floor => (carrier ?? floor.Index) != floor.Index
            || response.Carriers[floor.Index].Profit(rates) >= floor.Item + margin * Math.Abs(floor.Item) - 1e-6));

    /// <summary>
    /// The rates with the least rebate that keeps every floor if the carrier answers with any of these plans. Carriers whose fees differ
    /// already get a rebate each. Where fees cannot fall far enough, the charges are lowered too.
    /// </summary>
    /// <param name="step">The first fee that a rebate changes becomes a multiple of it.</param>
    public double[] Rebate(double[] rates, IReadOnlyList<CarrierResponse> responses, double margin = 0, double step = Cent) =>
        Rebate(RebateGroups(rates), rates, responses, margin, step);

    /// <summary>
    /// Like <see cref="Rebate(double[], IReadOnlyList{CarrierResponse}, double, double)"/>, for a scheme that the search has finished with.
    /// A new difference between carriers would move work from one to another, so all get the same change unless that overpays them.
    /// </summary>
    /// <param name="allowance">A further limit on that overpayment.</param>
    public double[] EvenRebate(double[] rates, IReadOnlyList<CarrierResponse> responses, double allowance, double margin = 0, double step = Cent)
    {
        var (even, own) = (SharedRebate(rates, responses, margin, step), Rebate(rates, responses, margin, step));
        var overpayment = responses[^1].Subsidy(even) - responses[^1].Subsidy(own);
        return overpayment <= Math.Min(allowance, MaxOverpayment * Math.Abs(baseline.ProfitAtMarket)) ? even : own;
    }

    /// <summary>The least change that keeps every floor and is the same for all carriers, however much it overpays some.</summary>
    public double[] SharedRebate(double[] rates, IReadOnlyList<CarrierResponse> responses, double margin, double step = Cent) =>
        Rebate([(null, fees)], rates, responses, margin, step);

    /// <summary>Whether two schemes differ only by a small change in the rebate, so that the carrier would answer both alike.</summary>
    public bool DifferOnlyInRebate(double[] rates, double[] others)
    {
        var changes = RebateGroups(rates).Where(each => each.Fees.Length > 0)
            .Select(each => each.Fees.Select(at => others[at] - rates[at]).ToList()).DefaultIfEmpty([0]).ToList();
        var span = fees.Select(at => levers.All[at].Span).DefaultIfEmpty().Max();
        return Enumerable.Range(0, levers.Count).Except(fees).All(at => others[at] == rates[at])
            && changes.TrueForAll(own => own.Max() - own.Min() < Cent / 2 && Math.Abs(own[0]) <= NeutralChange * span)
            && changes.Max(own => own[0]) - changes.Min(own => own[0]) <= NeutralDifference * span;
    }

    private double[] Rebate(
        List<(int? Carrier, int[] Fees)> groups, double[] rates, IReadOnlyList<CarrierResponse> responses, double margin, double step)
    {
        foreach (var (carrier, group) in groups.Where(each => each.Fees.Length > 0))
        {
            var (start, offset) = (rates, levers.All[group[0]].Round(rates[group[0]], step) - rates[group[0]]);

            // Fees rise only as far as all of them can, since their differences steer the trucks.
            var (low, high) = (group.Max(at => levers.All[at].MinRate - start[at]), group.Max(at => levers.All[at].MaxRate - start[at]));
            rates = First(
                (long)Math.Ceiling((low - offset) / step - 1e-6), (long)Math.Ceiling((high - offset) / step),
                steps => Shift(start, group, offset + steps * step), carrier);
        }

        return First(0, 1000, thousandths => ScaleCharges(rates, 1 - thousandths / 1000.0), null);

        // Profit rises along both paths, so bisection finds the first point that keeps the floors, or else the last.
        double[] First(long low, long high, Func<long, double[]> path, int? carrier)
        {
            while (low < high)
            {
                var middle = low + (high - low) / 2;
                (low, high) = AreKept(path(middle), responses, margin, carrier) ? (low, middle) : (middle + 1, high);
            }

            return path(low);
        }
    }

    /// <summary>Each carrier's fees if the scheme treats carriers differently, and otherwise all fees as one group.</summary>
    private List<(int? Carrier, int[] Fees)> RebateGroups(double[] rates)
    {
        var byCarrier = levers.Carriers
            .Select((fleets, carrier) => ((int?)carrier,
                Fees: Array.FindAll(fees, at => levers.All[at].Figures.All(own => fleets.Contains(own.Fleet.Id)))))
            .ToList();
        var isAlike = levers.Groups(RateDimension.Facility, RateDimension.Material, RateDimension.Power)
            .All(group => group.All(at => rates[at] == rates[group[0]]));
        return isAlike || byCarrier.Sum(own => own.Fees.Length) < fees.Length ? [(null, fees)] : byCarrier;
    }

    private double[] Shift(double[] rates, int[] group, double discount)
    {
        var shifted = rates.ToArray();
        Array.ForEach(group, at => shifted[at] = levers.All[at].Round(rates[at] + discount, Cent));
        return shifted;
    }

    private double[] ScaleCharges(double[] rates, double share) =>
        [.. rates.Zip(levers.All, (rate, lever) => lever.Kind == RateKind.Charge ? lever.Round(rate * share, Cent) : rate)];
}
