namespace CwPipeline.Platform;

/// <summary>The user can mend this. The message says what and where, one problem a line.</summary>
internal sealed class BadInputException(string message) : Exception(message);
