using System.Security.Cryptography;
using System.Text;
using CwPipeline.Core.Inputs;
using CwPipeline.Domain;
using CwPipeline.Nights;
using CwPipeline.Nights.Setups;
using CwPipeline.Platform.Hosting;

namespace CwPipeline.Ingestion.Intake;

/// <summary>
/// Polls a folder, and imports each file once it has stopped changing. A file stays in place for an hour afterwards, so that if a stalled copy
/// resumes, the complete file is imported as a correction.
/// </summary>
internal abstract class Inbox(string path, SetupRepository setups, ReceiptRepository receipts, NightOptions options, TimeProvider clock)
    : IPeriodicJob
{
    /// <summary>A file that ends in mid-line may be incomplete, so it must stay unchanged this many times as long.</summary>
    private const int MidLineSettleFactor = 6;

    private static readonly TimeSpan ArchiveAfter = TimeSpan.FromHours(1);

    /// <summary>Files are read again at this interval, since a copy can replace the content and keep the size and the timestamp.</summary>
    private static readonly TimeSpan RecheckInterval = TimeSpan.FromMinutes(1);

    private static readonly string[] TemporaryEndings = [".tmp", ".part", ".partial", ".filepart", ".crdownload", "~"];

    private readonly DirectoryInfo folder = new(path);
    private Dictionary<FileStamp, FileState> tracked = [];

    public async Task Run(CancellationToken cancellation)
    {
        folder.Create();
        tracked = folder.GetFiles().Where(file => !IsTemporary(file.Name)).Select(file => FileStamp.Of(file.FullName)).OfType<FileStamp>()
            .ToDictionary(stamp => stamp, stamp => tracked.GetValueOrDefault(stamp) ?? new FileState(clock.GetTimestamp()));

        // Oldest first, so that a correction follows what it corrects.
        foreach (var (stamp, state) in tracked.OrderBy(file => file.Key.WrittenAt).ThenBy(file => file.Key.Name, StringComparer.Ordinal))
        {
            var unchangedFor = clock.GetElapsedTime(state.FirstSeen);
            if (unchangedFor >= options.SettleTime && unchangedFor >= state.NextCheck && await setups.Current() is not null)
            {
                state.NextCheck = await CheckFile(stamp, unchangedFor);
            }
        }
    }

    /// <summary>Stores the file's data, and records its receipt so that it is not imported again.</summary>
    /// <exception cref="BadInputException">If the file is refused.</exception>
    protected abstract Task Import(InboxFile file);

    private static bool IsTemporary(string name) =>
        name[0] is '.' or '~' || TemporaryEndings.Any(ending => name.EndsWith(ending, StringComparison.OrdinalIgnoreCase));

    /// <summary>
    /// Reads the file, up to the size limit for a table. An empty file is not opened, since it may be a named pipe, which would block.
    /// </summary>
    private static (byte[] Content, string? Error) Read(string file, long length)
    {
        try
        {
            var content = new byte[Math.Min(length, InputLimits.FileMegabytes << 20)];
            using var stream = length == 0 ? Stream.Null : File.OpenRead(file);
            stream.ReadExactly(content);
            return (content, null);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return ([], $"{Path.GetFileName(file)}: it cannot be read: {error.Message}");
        }
    }

    /// <returns>How long the file must have been unchanged before it is checked again.</returns>
    private async Task<TimeSpan> CheckFile(FileStamp stamp, TimeSpan unchangedFor)
    {
        var file = Path.Combine(folder.FullName, stamp.Name);
        var (content, readError) = Read(file, stamp.Length);
        if ((stamp.Length > 0 && OpenFileCheck.IsOpenForWriting(file)) || FileStamp.Of(file) != stamp)
        {
            return unchangedFor;
        }

        // These also count as complete: a workbook or a UTF-16 line ends with a zero byte, and XML with a bracket.
        var endsInMidLine = content.Length == stamp.Length && content is not [.., (byte)'\n' or (byte)'\r' or (byte)'>' or 0];
        if (endsInMidLine && unchangedFor < MidLineSettleFactor * options.SettleTime)
        {
            return MidLineSettleFactor * options.SettleTime;
        }

        var identity = $"{folder.Name}/{stamp.Name}/{stamp.Length}/{stamp.WrittenAt.Ticks}/";
        var receipt = Convert.ToHexStringLower(SHA256.HashData([.. Encoding.UTF8.GetBytes(identity), .. SHA256.HashData(content)]));
        var isAccepted = await receipts.WasAccepted(receipt) ?? await ImportOrReject(new InboxFile(file, stamp.Length, content, receipt), readError);
        if (unchangedFor >= ArchiveAfter)
        {
            Archive(file, isAccepted ? "accepted" : "rejected", $"{receipt[..12]}-{stamp.Name}");
        }

        return unchangedFor + RecheckInterval;
    }

    private async Task<bool> ImportOrReject(InboxFile file, string? readError)
    {
        try
        {
            await (readError is null ? Import(file) : throw new BadInputException(readError));
            return true;
        }
        catch (Exception error) when (error is not UnavailableException)
        {
            // Any error rejects only this file, so that it cannot block the files after it.
            await receipts.Reject(file.Receipt, error is BadInputException
                ? $"A file was refused; mend it and drop it in again.\n{error.Message}"
                : $"{file.Name} was not read, since {InternalErrorException.Describe("the inbox", error)}");
            return false;
        }
    }

    private void Archive(string file, string subfolder, string name)
    {
        try
        {
            File.Move(file, Path.Combine(folder.CreateSubdirectory(subfolder).FullName, name), overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Another process has moved it, or the folder is read-only. Its receipt prevents a second import.
        }
    }

    /// <summary>A file that is ready to import.</summary>
    /// <param name="Content">Its bytes, up to the size limit for a table.</param>
    /// <param name="Receipt">The idempotency key: a hash of its name, size, timestamp and content.</param>
    protected sealed record InboxFile(string FullName, long Length, byte[] Content, string Receipt)
    {
        public string Name => Path.GetFileName(FullName);
    }

    /// <summary>Identifies one version of a file, without reading it.</summary>
    private sealed record FileStamp(string Name, long Length, DateTime WrittenAt)
    {
        public static FileStamp? Of(string path) =>
            new FileInfo(path) is { Exists: true } file ? new FileStamp(file.Name, file.Length, file.LastWriteTimeUtc) : null;
    }

    /// <param name="FirstSeen">The clock's timestamp when this version of the file was first seen.</param>
    private sealed record FileState(long FirstSeen)
    {
        public TimeSpan NextCheck { get; set; }
    }
}
