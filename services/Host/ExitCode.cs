namespace CwPipeline.Host;

internal enum ExitCode
{
    Done = 0,
    CheckFailed = 1,
    BadInput = 2,
    DemandUnmet = 3,
    Unavailable = 4,

    /// <summary>A bug in the program. It is the conventional code for one, from sysexits.h.</summary>
    InternalError = 70,

    /// <summary>What shells report for Ctrl-C.</summary>
    Cancelled = 130,
}
