namespace CwPipeline.Core;

/// <summary>What a <see cref="Planner"/> call is doing now.</summary>
public sealed class PlannerProgress
{
    internal PlannerProgress(string message) => Message = message;

    /// <summary>A sentence for a person. Its wording may change between releases.</summary>
    public string Message { get; }

    /// <inheritdoc/>
    public override string ToString() => Message;
}
