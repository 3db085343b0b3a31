using System.Security.Cryptography;
using System.Text;
using CwPipeline.Platform;
using CwPipeline.Platform.Files;
using CwPipeline.Platform.Hosting;
using CwPipeline.Platform.Nights;

namespace CwPipeline.Ingestion.Nightly;

/// <summary>
/// Reads the feeds that are dropped in a folder. A file stays where it is for an hour after it is read: if a stalled copy
/// then goes on, the rest is not lost, but makes a new revision.
/// </summary>
internal sealed class Inbox(FeedIntake intake, SetupBook setups, NightBook nights, PlatformOptions options, TimeProvider clock) : IChore
{
    /// <summary>A CSV file that ends in mid-line may have been cut there, so it must be still for this many times as long.</summary>
    private const int OpenLineCaution = 6;

    private static readonly TimeSpan Stay = TimeSpan.FromHours(1);

    /// <summary>A copy can replace a file's content and keep its size and time.</summary>
    private static readonly TimeSpan LookAgainAfter = TimeSpan.FromMinutes(1);

    private static readonly string[] TemporaryEndings = [".tmp", ".part", ".partial", ".filepart", ".crdownload", "~"];

    private readonly DirectoryInfo folder = new(options.InboxFolder());
    private Dictionary<Stamp, Sighting> seen = [];

    public async Task Do(CancellationToken cancellation)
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

    private static bool IsTemporary(string name) =>
        name[0] is '.' or '~' || TemporaryEndings.Any(ending => name.EndsWith(ending, StringComparison.OrdinalIgnoreCase));

    private static bool Has(string extension, string name) => name.EndsWith(extension, StringComparison.OrdinalIgnoreCase);

    private static (NamedFile? File, string? Refusal) Read(string path, long length)
    {
        try
        {
            // A named pipe has no length either, and opening it would block.
            return Has(".csv", path) || Has(".xlsx", path)
                ? (length == 0 ? new NamedFile(Path.GetFileName(path), []) : InputFiles.Read(path), null)
                : (null, $"{Path.GetFileName(path)}: a feed must be a .csv or .xlsx file");
        }
        catch (BadInputException error)
        {
            return (null, error.Message);
        }
    }

    /// <returns>How long the file must have been still before it is looked at again.</returns>
    private async Task<TimeSpan> Look(Stamp stamp, TimeSpan still)
    {
        var path = Path.Combine(folder.FullName, stamp.Name);
        var (file, refusal) = Read(path, stamp.Length);
        if ((stamp.Length > 0 && Writers.HaveOpen(path)) || Stamp.Of(path) != stamp)
        {
            return still;
        }

        // UTF-16 ends a line with a zero byte.
        if (Has(".csv", path) && file is { Content: not [.., (byte)'\n' or (byte)'\r' or 0] } && still < OpenLineCaution * options.SettleTime)
        {
            return OpenLineCaution * options.SettleTime;
        }

        var receipt = Convert.ToHexStringLower(
            SHA256.HashData([.. Encoding.UTF8.GetBytes($"{stamp.Name}/{stamp.WrittenAt.Ticks}/"), .. file?.Content ?? []]));
        var isAccepted = await nights.WasAccepted(receipt) ?? await Take(file, refusal, receipt);
        if (still >= Stay)
        {
            Shelve(path, isAccepted ? "accepted" : "rejected", $"{receipt[..12]}-{stamp.Name}");
        }

        return still + LookAgainAfter;
    }

    private void Shelve(string path, string shelf, string name)
    {
        try
        {
            File.Move(path, Path.Combine(folder.CreateSubdirectory(shelf).FullName, name), overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Another process has moved it, or the folder is read-only. Its receipt keeps it from being taken again.
        }
    }

    private async Task<bool> Take(NamedFile? file, string? refusal, string receipt)
    {
        try
        {
            await intake.Receive(file ?? throw new BadInputException(refusal!), receipt);
            return true;
        }
        catch (Exception error) when (error is not UnavailableException)
        {
            // Whatever one file does to the reader must not hold up the files behind it.
            await nights.Reject(receipt, "A feed was refused; mend it and drop it in again.\n" +
                (error is BadInputException ? error.Message : $"{file?.Name}: {error.Message}"));
            return false;
        }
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
