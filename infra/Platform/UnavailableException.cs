namespace CwPipeline.Platform;

/// <summary>A service, the solver or the store cannot do its part. The input may be fine.</summary>
internal class UnavailableException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>The store is down or locked. That is no fault of the work in hand, which can go on once it is back.</summary>
internal sealed class StoreOutageException(string message, Exception cause) : UnavailableException(message, cause);
