using CwPipeline.Core.Verification;
using CwPipeline.Domain.Plans;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core;

/// <summary>A day that has been planned again part of the way through. It has no profit bound.</summary>
public sealed class ReplanResult
{
    internal ReplanResult(CheckedDay day)
    {
        (Scenario, Plan, Figures, Unserved) = (day.Scenario, day.Dispatch.Plan, day.Dispatch.Figures, day.Unserved);
        ChangedTrucks = [.. day.Changes.Select(change => change.Truck)];
    }

    /// <summary>The day with its disruptions. Give this scenario to check the plan, or to replan once more.</summary>
    public Scenario Scenario { get; }

    /// <summary>The whole day's orders, those that had begun included.</summary>
    public Plan Plan { get; }

    /// <summary>What the whole day earns, costs and emits.</summary>
    public PlanFigures Figures { get; }

    /// <summary>The demand that the plan does not meet. Empty if it meets all.</summary>
    public IReadOnlyList<UnservedDemand> Unserved { get; }

    /// <summary>The trucks whose orders have changed, in the order in which their drivers must know.</summary>
    public IReadOnlyList<string> ChangedTrucks { get; }
}
