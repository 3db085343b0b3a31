namespace CwPipeline.Ingestion.Nightly;

internal static class Writers
{
    /// <summary>Whether a copy to this file is plainly still going on. A writer on another machine or in another container cannot be seen.</summary>
    public static bool HaveOpen(string path) => OperatingSystem.IsLinux()
        ? Directory.EnumerateDirectories("/proc").Any(process => Holds(process, path))
        : IsLocked(path);

    private static bool Holds(string process, string path)
    {
        try
        {
            return char.IsAsciiDigit(Path.GetFileName(process)[0])
                && new DirectoryInfo(Path.Combine(process, "fd")).EnumerateFileSystemInfos().Any(link => link.LinkTarget == path && IsForWriting(link));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }

        // The flags are in octal, and their last two bits are zero for a file that is only read.
        bool IsForWriting(FileSystemInfo link) => File.ReadLines(Path.Combine(process, "fdinfo", link.Name))
            .Any(line => line.StartsWith("flags:", StringComparison.Ordinal) && (line[^1] - '0') % 4 != 0);
    }

    private static bool IsLocked(string path)
    {
        try
        {
            File.Open(path, FileMode.Open, FileAccess.Read, FileShare.Read).Dispose();
            return false;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return error is IOException;
        }
    }
}
