using CwPipeline.Domain;

namespace CwPipeline.Platform;

/// <summary>The request is well formed, but the stored state no longer allows it. The API answers 409.</summary>
internal sealed class ConflictException(string message) : BadInputException(message);
