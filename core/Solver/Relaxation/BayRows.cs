using System.Runtime.CompilerServices;
using CwPipeline.Core.Solver.Model;
using static CwPipeline.Core.Solver.Relaxation.AlignedMatrix;

namespace CwPipeline.Core.Solver.Relaxation;

/// <summary>
/// The LP rows of bay capacity (equation 5), one for each site and interval. Columns see them by the time at which a service ends:
/// a service of s intervals counts in the s rows up to then, and pays the sum of their prices.
/// </summary>
internal sealed class BayRows
{
    private readonly CarrierModel model;
    private readonly int width;
    private readonly int margin;
    private readonly AlignedMatrix prices;
    private readonly AlignedMatrix anchors;
    private readonly AlignedMatrix bays;

    // One site's negated prices, after a margin that stands for the time before the shift.
    private readonly AlignedMatrix rowDuals;
    private readonly RowSums sums;
    private readonly float[] steps;

    public BayRows(CarrierModel model, int width)
    {
        (this.model, this.width, margin) = (model, width, (model.Service.Max() - 1 + Lanes - 1) / Lanes * Lanes);
        (prices, anchors, bays) = (new(model.SiteCount, width), new(model.SiteCount, width), new(model.SiteCount, width));
        (Duals, Activity, rowDuals) = (new(model.SiteCount, width + margin), new(model.SiteCount, width + margin), new(1, margin + width));
        (sums, steps) = (new RowSums(model, model.SiteCount), new float[model.SiteCount]);
        rowDuals.All.Fill(NodeRows.Forbidden);
    }

    /// <summary>By site and the end of a service, the term added to a column's reduced cost: minus the price of its bay.</summary>
    public AlignedMatrix Duals { get; }

    /// <summary>By site and the end of a service, the reflected flow that has been added up. The dual step consumes and clears it.</summary>
    public AlignedMatrix Activity { get; }

    /// <summary>The offset in <see cref="Duals"/> and <see cref="Activity"/>.</summary>
    public int Port(int site, int freeAt) => site * Duals.Stride + freeAt;

    public void Clear() => sums.Clear();

    /// <summary>Counts a column for each of these departures, for the step sizes.</summary>
    public void AddCoefficients(in Link link, int first, int last)
    {
        for (var earlier = 0; earlier < link.Service; earlier++)
        {
            sums.Add(link.ToSite, first + link.Lead - earlier, last + link.Lead - earlier);
        }
    }

    /// <summary>Sets the step sizes, capacities and anchors for an epoch. Every column must have been counted first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void BeginEpoch(PartialPlan plan, DualPrices start, float primalWeight)
    {
        Activity.All.Clear();
        for (var site = 0; site < model.SiteCount; site++)
        {
            steps[site] = primalWeight / Math.Max(1, sums.Largest(site));
            for (var time = 0; time <= model.Horizon; time++)
            {
                bays[site][time] = plan.Bays(site, time);
                prices[site][time] = plan.Bays(site, time) > 0 ? (float)start.Bay(site, time) : 0;
            }
        }

        prices.All.CopyTo(anchors.All);
    }

    /// <summary>One site's dual step: price ← max(0, price + σ (trucks in service − bays)).</summary>
    /// <param name="stepFactor">Zero to change no price, and only fill in <see cref="Duals"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Step<T>(int site, Halpern halpern, float stepFactor)
        where T : struct, IFloatVector<T>
    {
        ref float activity = ref Activity.Origin, duals = ref Duals.Origin, rowDual = ref rowDuals.Origin;
        var (zero, step, service) = (default(T), T.Broadcast(steps[site] * stepFactor), model.Service[site]);
        for (nint time = 0, port = Port(site, 0), row = site * width; time < width; time += T.Count)
        {
            var inService = At<T>(ref activity, port + time);
            for (var later = 1; later < service; later++)
            {
                inService += At<T>(ref activity, port + time + later);
            }

            var (free, price) = (At<T>(ref bays.Origin, row + time), At<T>(ref prices.Origin, row + time));
            var stepped = T.AtLeastZero(T.MultiplyAdd(step, inService - free, price));
            At<T>(ref prices.Origin, row + time) = price = halpern.Next(price, stepped, At<T>(ref anchors.Origin, row + time));

            var dual = At<T>(ref rowDual, margin + time) = T.WherePositive(free, zero - price, T.Broadcast(NodeRows.Forbidden));
            for (var earlier = 1; earlier < service; earlier++)
            {
                dual += At<T>(ref rowDual, margin + time - earlier);
            }

            At<T>(ref duals, port + time) = dual;
            At<T>(ref activity, port + time) = zero;
        }
    }

    /// <summary>Σ (change over the epoch)² / step size: the squared dual distance, used to adapt the primal weight.</summary>
    public double Movement() => Enumerable.Range(0, model.SiteCount).Sum(site => prices.SquaredDistance(anchors, site) / steps[site]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyPricesTo(DualPrices into)
    {
        for (var site = 0; site < model.SiteCount; site++)
        {
            for (var time = 0; time <= model.Horizon; time++)
            {
                into.Bay(site, time) = prices[site][time];
            }
        }
    }
}
