namespace CwPipeline.Domain;

/// <summary>A service, the solver or the store cannot do its part. The input may be fine.</summary>
internal class UnavailableException(string message, Exception? cause = null) : Exception(message, cause);
