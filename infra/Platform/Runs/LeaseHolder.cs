using System.Diagnostics;

namespace CwPipeline.Platform.Runs;

/// <summary>Identifies the process that holds a step's lease.</summary>
internal static class LeaseHolder
{
    /// <summary>
    /// This process's name. The random part distinguishes it from an earlier process with the same id, as in a restarted container.
    /// </summary>
    public static string Current { get; } = $"{Environment.MachineName}/{Environment.ProcessId}/{Random.Shared.Next():x}";

    /// <summary>Detects only this machine's dead processes. A false positive causes repeated work, never a wrong result.</summary>
    public static bool HasDied(string holder) =>
        holder != Current && holder.Split('/') is [var machine, var process, _] && machine == Environment.MachineName
        && int.TryParse(process, out var id) && (id == Environment.ProcessId || !IsAlive(id));

    private static bool IsAlive(int id)
    {
        try
        {
            using var process = Process.GetProcessById(id);
            return true;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }
}
