namespace CwPipeline.Ingestion.Intake;

internal static class OpenFileCheck
{
    /// <summary>Whether a copy to this file is plainly still going on. A writer on another machine or in another container cannot be seen.</summary>
    public static bool HaveOpen(string path)
    {
        try
        {
            // Windows refuses this while anybody writes. Linux does not, but lists each process's open files by their real paths.
            using var file = File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.Read);
            return OperatingSystem.IsLinux() && new FileInfo($"/proc/self/fd/{file.DangerousGetHandle()}").LinkTarget is { } real
                && Directory.EnumerateDirectories("/proc").Any(process => char.IsAsciiDigit(Path.GetFileName(process)[0]) && Writes(process, real));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return error is IOException;
        }
    }

    private static bool Writes(string process, string path)
    {
        try
        {
            // The flags are in octal, and their last two bits are zero for a file that is only read.
            return new DirectoryInfo(Path.Combine(process, "fd")).EnumerateFileSystemInfos().Where(link => link.LinkTarget == path)
                .SelectMany(link => File.ReadLines(Path.Combine(process, "fdinfo", link.Name)))
                .Any(line => line.StartsWith("flags:", StringComparison.Ordinal) && (line[^1] - '0') % 4 != 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
