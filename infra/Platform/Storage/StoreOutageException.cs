using CwPipeline.Domain;

namespace CwPipeline.Platform.Storage;

/// <summary>The store is down or locked. That is no fault of the work in hand, which can go on once it is back.</summary>
internal sealed class StoreOutageException(string message, Exception cause) : UnavailableException(message, cause);
