namespace CwPipeline.Domain;

/// <summary>A service, the solver or the store failed or could not be reached. The input may be fine.</summary>
internal class UnavailableException(string message, Exception? cause = null) : Exception(message, cause);
