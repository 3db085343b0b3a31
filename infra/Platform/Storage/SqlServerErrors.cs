namespace CwPipeline.Platform.Storage;

/// <summary>Tells SQL Server's passing errors from mistakes in a statement, by their numbers and severities.</summary>
internal static class SqlServerErrors
{
    private static readonly int[] DuplicateKey = [2601, 2627];

    /// <summary>A data file or the log cannot grow, or the edition's limit is reached.</summary>
    private static readonly int[] Full = [1101, 1105, 1827, 9002, 40544];

    /// <summary>These can have the severity of a mistake, but pass with no change to the statement.</summary>
    private static readonly int[] Passing =
    [
        904, 921, 922, 924, 927, 942, 945, 952, 6005, // The database is starting, stopping, restoring or offline.
        976, 978, 982, 983, 3906, 3908, 4221, // It is read-only, or a replica that is not the primary.
        1222, 3960, 5061, // A lock or a snapshot conflicts.
        10928, 10929, 40197, 40501, 40613, 49918, 49919, 49920, // Azure SQL is moving it, or is busy.
    ];

    /// <summary>Severities up to 10 are only information, and 15 and 16 are mistakes in a statement. A lost connection has 11 or 20.</summary>
    public static bool IsOutage(int number, int severity) =>
        Passing.Contains(number) || IsFull(number) || (severity is > 10 and not (15 or 16) && !DuplicateKey.Contains(number));

    public static bool IsFull(int number) => Full.Contains(number);
}
