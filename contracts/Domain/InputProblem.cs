namespace CwPipeline.Domain;

/// <summary>One error or warning about the input.</summary>
/// <param name="Code">It begins with E for an error, and with W for a warning.</param>
/// <param name="File">The file or, for input that was built in code, the table: sites, fleets and so on.</param>
/// <param name="Row">The row in the file, or the item's position in its list, from 1. Null if the problem is about the whole table.</param>
public sealed record InputProblem(string Code, string File, int? Row, string Cause, string Remedy);
