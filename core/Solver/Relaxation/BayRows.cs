using System.Numerics;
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

    // The sites that some column arrives at. The bays of the others are idle, and so cost nothing.
    private readonly List<int> visitedSites = [];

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
        visitedSites.Clear();
        for (var site = 0; site < model.SiteCount; site++)
        {
            var columns = sums.Largest(site);
            steps[site] = primalWeight / Math.Max(1, columns);
            Span<float> free = bays[site], price = prices[site];
            if (columns == 0)
            {
                price.Clear();
                continue;
            }

            visitedSites.Add(site);
            for (var time = 0; time <= model.Horizon; time++)
            {
                free[time] = plan.Bays(site, time);
                price[time] = free[time] > 0 ? (float)start.Bay(site, time) : 0;
            }
        }

        prices.All.CopyTo(anchors.All);
    }

    /// <summary>The dual step: price ← max(0, price + σ (trucks in service − bays)).</summary>
    /// <param name="stepFactor">Zero to change no price, and only fill in <see cref="Duals"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(Halpern halpern, float stepFactor)
    {
        ref float activity = ref Activity.Origin, duals = ref Duals.Origin, free = ref bays.Origin;
        ref float price = ref prices.Origin, anchor = ref anchors.Origin;
        nint width = this.width, stride = Duals.Stride;
        foreach (var site in visitedSites)
        {
            var (step, service) = (new Vector<float>(steps[site] * stepFactor), model.Service[site]);
            if (service > 1)
            {
                CountWholeServices(site, service);
            }

            for (nint row = site * width, end = row + width, port = site * stride; row < end; row += Vector<float>.Count, port += Vector<float>.Count)
            {
                var (capacity, current) = (At(ref free, row), At(ref price, row));
                var next = halpern.Next(current, Vector.MaxNative(-current, step * (At(ref activity, port) - capacity)), At(ref anchor, row));
                At(ref price, row) = next;
                At(ref duals, port) = Vector.ConditionalSelect(Vector.GreaterThan(capacity, Vector<float>.Zero), -next, new(NodeRows.Forbidden));
                At(ref activity, port) = Vector<float>.Zero;
            }

            if (service > 1)
            {
                PriceWholeServices(site, service);
            }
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

    /// <summary>Turns the services that end at each time into the trucks in service then.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountWholeServices(int site, int service)
    {
        ref var activity = ref Activity.Origin;
        for (nint port = Port(site, 0), end = port + width; port < end; port += Vector<float>.Count)
        {
            var inService = At(ref activity, port);
            for (var later = 1; later < service; later++)
            {
                inService += At(ref activity, port + later);
            }

            At(ref activity, port) = inService;
        }
    }

    /// <summary>Turns each interval's dual into the sum over the service that ends with it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PriceWholeServices(int site, int service)
    {
        Duals[site][..width].CopyTo(rowDuals.All[margin..]);
        ref float duals = ref Duals.Origin, rowDual = ref rowDuals.Origin;
        for (nint time = margin, end = margin + width, port = Port(site, 0) - margin; time < end; time += Vector<float>.Count)
        {
            var dual = At(ref rowDual, time);
            for (var earlier = 1; earlier < service; earlier++)
            {
                dual += At(ref rowDual, time - earlier);
            }

            At(ref duals, port + time) = dual;
        }
    }
}
