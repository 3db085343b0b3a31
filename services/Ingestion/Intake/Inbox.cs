using System.Security.Cryptography;
using System.Text;
using CwPipeline.Core.Inputs;
using CwPipeline.Domain;
using CwPipeline.Nights;
using CwPipeline.Nights.Setups;
using CwPipeline.Platform.Hosting;

namespace CwPipeline.Ingestion.Intake;

/// <summary>
/// Takes the files that are dropped in a folder. A file stays where it is for an hour after it is read: if a stalled copy
/// then goes on, the rest is not lost, but read as a correction.
/// </summary>
internal abstract class Inbox(string path, SetupRepository setups, ReceiptRepository receipts, NightOptions options, TimeProvider clock) : IPeriodicJob
{
    /// <summary>Text that ends in mid-line may have been cut there, so it must be still for this many times as long.</summary>
    private const int OpenLineCaution = 6;

    private static readonly TimeSpan Stay = TimeSpan.FromHours(1);

    /// <summary>A copy can replace a file's content and keep its size and time.</summary>
    private static readonly TimeSpan LookAgainAfter = TimeSpan.FromMinutes(1);

    private static readonly string[] TemporaryEndings = [".tmp", ".part", ".partial", ".filepart", ".crdownload", "~"];

    private readonly DirectoryInfo folder = new(path);
    private Dictionary<Stamp, Sighting> seen = [];

    public async Task Run(CancellationToken cancellation)
    {
        folder.Create();
        seen = folder.GetFiles().Where(file => !IsTemporary(file.Name)).Select(file => Stamp.Of(file.FullName)).OfType<Stamp>()
            .ToDictionary(stamp => stamp, stamp => seen.GetValueOrDefault(stamp) ?? new Sighting(clock.GetTimestamp()));

        // Oldest first, so that a correction follows what it corrects.
        foreach (var (stamp, sighting) in seen.OrderBy(file => file.Key.WrittenAt).ThenBy(file => file.Key.Name, StringComparer.Ordinal))
        {
            var still = clock.GetElapsedTime(sighting.Since);
            if (still >= options.SettleTime && still >= sighting.NextLook && await setups.Current() is not null)
            {
                sighting.NextLook = await Look(stamp, still);
            }
        }
    }

    /// <summary>Stores what the file says, and signs its receipt.</summary>
    /// <exception cref="BadInputException">If the file is refused.</exception>
    protected abstract Task Take(Arrival file);

    private static bool IsTemporary(string name) =>
        name[0] is '.' or '~' || TemporaryEndings.Any(ending => name.EndsWith(ending, StringComparison.OrdinalIgnoreCase));

    /// <summary>Up to the limit of a table. A named pipe has no length, and is not opened since that would block.</summary>
    private static (byte[] Start, string? Trouble) Read(string file, long length)
    {
        try
        {
            var start = new byte[Math.Min(length, InputLimits.FileMegabytes << 20)];
            using var content = length == 0 ? Stream.Null : File.OpenRead(file);
            content.ReadExactly(start);
            return (start, null);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return ([], $"{Path.GetFileName(file)}: it cannot be read: {error.Message}");
        }
    }

    /// <returns>How long the file must have been still before it is looked at again.</returns>
    private async Task<TimeSpan> Look(Stamp stamp, TimeSpan still)
    {
        var file = Path.Combine(folder.FullName, stamp.Name);
        var (start, trouble) = Read(file, stamp.Length);
        if ((stamp.Length > 0 && OpenFileCheck.HaveOpen(file)) || Stamp.Of(file) != stamp)
        {
            return still;
        }

        // A workbook, or a line in UTF-16, ends with a zero byte, and XML with a bracket.
        var endsInMidLine = start.Length == stamp.Length && start is not [.., (byte)'\n' or (byte)'\r' or (byte)'>' or 0];
        if (endsInMidLine && still < OpenLineCaution * options.SettleTime)
        {
            return OpenLineCaution * options.SettleTime;
        }

        var identity = $"{folder.Name}/{stamp.Name}/{stamp.Length}/{stamp.WrittenAt.Ticks}/";
        var receipt = Convert.ToHexStringLower(SHA256.HashData([.. Encoding.UTF8.GetBytes(identity), .. SHA256.HashData(start)]));
        var isAccepted = await receipts.WasAccepted(receipt) ?? await TakeOrReject(new Arrival(file, stamp.Length, start, receipt), trouble);
        if (still >= Stay)
        {
            Shelve(file, isAccepted ? "accepted" : "rejected", $"{receipt[..12]}-{stamp.Name}");
        }

        return still + LookAgainAfter;
    }

    private async Task<bool> TakeOrReject(Arrival file, string? trouble)
    {
        try
        {
            await (trouble is null ? Take(file) : throw new BadInputException(trouble));
            return true;
        }
        catch (Exception error) when (error is not UnavailableException)
        {
            // Whatever one file does to the reader must not hold up the files behind it.
            var cause = error is BadInputException ? error.Message : $"{file.Name}: {error.Message}";
            await receipts.Reject(file.Receipt, $"A file was refused; mend it and drop it in again.\n{cause}");
            return false;
        }
    }

    private void Shelve(string file, string shelf, string name)
    {
        try
        {
            File.Move(file, Path.Combine(folder.CreateSubdirectory(shelf).FullName, name), overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Another process has moved it, or the folder is read-only. Its receipt keeps it from being taken again.
        }
    }

    /// <param name="Start">Its content, up to the limit of a table.</param>
    protected sealed record Arrival(string FullName, long Length, byte[] Start, string Receipt)
    {
        public string Name => Path.GetFileName(FullName);
    }

    private sealed record Stamp(string Name, long Length, DateTime WrittenAt)
    {
        public static Stamp? Of(string path) =>
            new FileInfo(path) is { Exists: true } file ? new Stamp(file.Name, file.Length, file.LastWriteTimeUtc) : null;
    }

    /// <param name="Since">When the file was first seen as it is now.</param>
    private sealed record Sighting(long Since)
    {
        public TimeSpan NextLook { get; set; }
    }
}
