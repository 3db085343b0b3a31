using System.Runtime.CompilerServices;
using CwPipeline.Core.Solver.Model;

namespace CwPipeline.Core.Solver.Relaxation;

/// <summary>
/// Pricing for a fleet with a battery: a longest path with charge as a resource. <see cref="GreedyWalks"/> find many good tours to add to the
/// LP as columns, and <see cref="LabelSetting"/> then proves how good the best can be. Both are guided by the <see cref="ChargeTable"/>.
/// </summary>
internal sealed class BatteryPaths
{
    /// <summary>Tours that fall further below the fleet's dual price are of no interest. In units of the model's scale.</summary>
    public const double Margin = 0.04;

    /// <summary>Near the LP's optimum very many tours tie, so the search proves only that none is better by more than this.</summary>
    public const double Precision = 5e-4;

    private readonly CarrierModel model;
    private readonly LongestPaths paths;
    private readonly GreedyWalks walks;
    private readonly LabelSetting labelSetting;

    public BatteryPaths(CarrierModel model, LongestPaths paths, int fleet)
    {
        (this.model, this.paths) = (model, paths);
        (Battery, Table) = (new Battery(model, fleet), new ChargeTable(model, paths, fleet));
        (walks, labelSetting) = (new GreedyWalks(model, paths, this, fleet), new LabelSetting(model, paths, this, fleet));
    }

    public Battery Battery { get; }

    public ChargeTable Table { get; }

    /// <summary>The tours that the last pricing found, each with its value net of bay and quota prices.</summary>
    public List<(Tour Tour, double Value)> Found { get; } = [];

    public long Work => Table.Work + 4 * (walks.Steps + labelSetting.Steps);

    /// <summary>Prices the fleet after a longest-path sweep that ignored its battery.</summary>
    /// <param name="unlimited">The value of the best tour in that sweep.</param>
    /// <param name="truckPrice">The fleet's dual price, which a tour must beat to improve the LP.</param>
    /// <param name="trucks">The fleet's trucks that have no tour yet.</param>
    /// <returns>An upper bound on the value of any tour that the battery allows.</returns>
    public double Price(double unlimited, double truckPrice, int trucks)
    {
        var threshold = truckPrice - Margin * model.Scale;
        Found.Clear();
        Table.Fill(Math.Max(0, unlimited - threshold));
        var optimistic = walks.Run(threshold, trucks);
        var toBeat = Found.Select(found => found.Value).Append(threshold).Max() + Precision * model.Scale;
        var best = optimistic <= toBeat ? Math.Max(optimistic, threshold) : labelSetting.Search(toBeat) ?? optimistic;

        // The table holds floats, whose rounding must not make the bound too low.
        return Math.Min(unlimited, best + 1e-5 * (Math.Abs(best) + model.Scale));
    }

    /// <summary>The leg's value net of prices, and a bound on that plus all that can follow. Both are −∞ if the charge does not last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Own, double WithRest, double Charge) Try(int leg, int time, double charge, double caution = 0)
    {
        ref readonly var link = ref model.Links[leg];
        var (via, left) = (paths.ValueVia(leg, time), Battery.After(link, charge));
        if (via == double.NegativeInfinity || left < 0)
        {
            return (double.NegativeInfinity, double.NegativeInfinity, left);
        }

        var own = via - paths.ValueToGo(link.To, time + link.Lead);
        return (own, own + Table.ValueToGo(link.To, time + link.Lead, left - caution), left);
    }
}
