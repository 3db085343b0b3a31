namespace CwPipeline.Domain;

/// <summary>The checker refused something that the product made, so it must not go out.</summary>
internal sealed class CheckFailedException(string message) : Exception(message);
