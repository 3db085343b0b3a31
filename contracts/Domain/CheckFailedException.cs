namespace CwPipeline.Domain;

/// <summary>The checker rejected a result that the product itself computed, so the result must not be published.</summary>
internal sealed class CheckFailedException(string message) : Exception(message);
