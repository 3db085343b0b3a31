namespace CwPipeline.Ingestion.Intake;

/// <summary>Detects an inbox file that is still being copied.</summary>
internal static class OpenFileCheck
{
    /// <summary>Whether a process has the file open for writing. A writer on another machine or in another container cannot be detected.</summary>
    public static bool IsOpenForWriting(string path)
    {
        try
        {
            // On Windows, this open fails while a writer has the file. On Linux it succeeds, so /proc is searched for the file's real path.
            using var file = File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.Read);
            return OperatingSystem.IsLinux() && new FileInfo($"/proc/self/fd/{file.DangerousGetHandle()}").LinkTarget is { } realPath
                && Directory.EnumerateDirectories("/proc")
                    .Any(process => char.IsAsciiDigit(Path.GetFileName(process)[0]) && IsWriting(process, realPath));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return error is IOException;
        }
    }

    private static bool IsWriting(string process, string path)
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
