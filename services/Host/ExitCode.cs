namespace CwPipeline.Host;

internal enum ExitCode
{
    Done = 0,
    CheckFailed = 1,
    BadInput = 2,
    DemandUnmet = 3,
    Unavailable = 4,

    /// <summary>What shells report for Ctrl-C.</summary>
    Cancelled = 130,
}
