using CwPipeline.Domain.Networks;

namespace CwPipeline.Core.Networks.Rules;

/// <summary>A rule of the road, as a change to the network. The checker has its own form of each, which shares no code with this.</summary>
internal interface ILegRule
{
    /// <summary>The legs that take this one's place: itself, pieces of it with narrower windows of departure, or none.</summary>
    IEnumerable<Leg> Apply(Leg leg);
}
