using CwPipeline.Domain;

namespace CwPipeline.Platform;

/// <summary>The caller may use the route, but not for what this request asks. The API answers 403.</summary>
internal sealed class ForbiddenException(string message) : BadInputException(message);
