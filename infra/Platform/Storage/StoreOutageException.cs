using CwPipeline.Domain;

namespace CwPipeline.Platform.Storage;

/// <summary>The store is down or locked. This is transient, so the step that hit it is retried and does not fail.</summary>
internal sealed class StoreOutageException(string message, Exception cause) : UnavailableException(message, cause);
