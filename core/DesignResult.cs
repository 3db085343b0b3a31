using CwPipeline.Core.Verification;
using CwPipeline.Domain.Decisions;
using CwPipeline.Domain.Schemes;

namespace CwPipeline.Core;

/// <summary>A designed scheme, and the plans that show what it does.</summary>
public sealed class DesignResult
{
    internal DesignResult(CheckedDay day)
    {
        var design = day.Design!;
        (Scheme, PollutionRange, PollutionBound) = (day.Scheme, design.Chosen.PollutionRange, design.PollutionBound);
        BaselinePollutionRange = design.Chosen.BaselinePollutionRange!;
        (GainBound, LeastSubsidy) = (design.Proof.GainBound, design.Proof.LeastSubsidy);
        (Baseline, Response, Dispatch) = (new(Scheme.Market, design.Baseline), new(day.Scheme, design.Response), new(day.Scheme, design.Dispatch));
    }

    /// <summary>The fees, bonuses and charges. They are the market's if no scheme was shown to cut pollution by more than 1%.</summary>
    public Scheme Scheme { get; }

    /// <summary>The most profitable plan found at the market fee.</summary>
    public PlanResult Baseline { get; }

    /// <summary>The most profitable plan found under the scheme. Its pollution against the baseline's is the scheme's effect.</summary>
    public PlanResult Response { get; }

    /// <summary>The orders to give out: the cleanest plan found within <c>greenTolerance</c> of the response's profit.</summary>
    public PlanResult Dispatch { get; }

    /// <summary>The least and most pollution found among plans within 0.1% of the best profit under the scheme.</summary>
    public PollutionRange PollutionRange { get; }

    /// <summary>The same range at the market fee.</summary>
    public PollutionRange BaselinePollutionRange { get; }

    /// <summary>Proven: under any scheme, no plan that serves as much as the baseline pollutes less.</summary>
    public double PollutionBound { get; }

    /// <summary>Proven: no scheme adds more to the profit before subsidy, less <c>pollutionValue</c> × pollution. Null without it.</summary>
    public double? GainBound { get; }

    /// <summary>Proven: no scheme within <c>maxCarrierLoss</c> buys the same cut for less. Null if nothing pollutes.</summary>
    public double? LeastSubsidy { get; }
}
