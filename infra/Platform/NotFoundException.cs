using CwPipeline.Domain;

namespace CwPipeline.Platform;

/// <summary>A run, file or other thing that the user named does not exist. The API answers 404.</summary>
internal sealed class NotFoundException(string message) : BadInputException(message);
