namespace CwPipeline.Domain.Scenarios;

/// <summary>Something by which a scheme's rates may differ. A fee's rate is its discount from the market fee.</summary>
public enum RateDimension
{
    Facility,
    Material,
    Power,
    Carrier,

    /// <summary>Each fleet may have rates of its own, which takes in <see cref="Power"/> and <see cref="Carrier"/>.</summary>
    Fleet,
}
