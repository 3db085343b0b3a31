using System.IO.Compression;
using System.Text.Json;
using CwPipeline.Domain;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Reporting.Audit;

/// <summary>
/// One decision exported as a zip file that can be verified without the store. It holds <c>chain.json</c>, and each document as
/// <c>documents/ID.KIND</c>.
/// </summary>
internal sealed class DecisionFile : IDocumentSource, IDisposable
{
    private const int Format = 1;
    private const long MaxUnpackedBytes = 2_000_000_000;
    private const string ManifestName = "chain.json";

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    private readonly ZipArchive zip;
    private readonly ILookup<string, ZipArchiveEntry> entries;

    private DecisionFile(ZipArchive zip) =>
        (this.zip, entries) = (zip, zip.Entries.ToLookup(entry => Path.GetFileNameWithoutExtension(entry.Name)));

    /// <summary>
    /// Includes the whole hash chain, so that any saved head can be checked. That reveals only the ids and times of the other decisions.
    /// </summary>
    public static async Task Write(Stream target, AuditedDecision decision, IReadOnlyList<AuditEntry> chain, IDocumentSource store)
    {
        using var zip = new ZipArchive(target, ZipArchiveMode.Create, leaveOpen: true);
        Add(ManifestName, JsonSerializer.SerializeToUtf8Bytes(new Manifest(Format, decision.Entry.Number, chain), Json));
        foreach (var id in decision.DocumentIds)
        {
            var document = (await store.Find(id))!;
            Add($"documents/{id}.{document.Kind}", document.Body);
        }

        void Add(string name, byte[] content)
        {
            using var entry = zip.CreateEntry(name).Open();
            entry.Write(content);
        }
    }

    public static async Task<AuditReport> Check(string path, string? savedHead)
    {
        using var file = Open(path);
        var manifest = file.ReadManifest(path);
        var entry = manifest.Chain.FirstOrDefault(entry => entry.Number == manifest.Decision);
        AuditedDecision[] decisions = entry is null ? [] : [await new Auditor(file).Check(entry)];

        // Extra or duplicate entries are faults, since a reader could mistake them for part of the verified decision.
        var extraEntries = file.zip.Entries.Where(other => other.Name.Length > 0 && decisions is [{ Faults: [] } verified]
            && (file.entries[Path.GetFileNameWithoutExtension(other.Name)].First() != other
                || (other.FullName != ManifestName && !verified.DocumentIds.Contains(Path.GetFileNameWithoutExtension(other.Name)))));
        return new AuditReport(manifest.Chain, decisions,
        [
            .. ChainCheck.Faults(manifest.Chain, savedHead),
            .. entry is null ? [$"audit row {manifest.Decision} is missing"] : decisions[0].Faults,
            .. extraEntries.Select(extra => $"{extra.FullName} is no part of the decision"),
        ]);
    }

    public Task<Document?> Find(string id) =>
        Task.FromResult(
            entries[id].FirstOrDefault() is { } entry ? new Document(id, Path.GetExtension(entry.Name).TrimStart('.'), ReadBytes(entry)) : null);

    public async Task<T> Get<T>(string id)
        where T : class => (await Find(id) ?? throw new CheckFailedException($"the {typeof(T).Name} {id} is missing")).Read<T>();

    public void Dispose() => zip.Dispose();

    private static DecisionFile Open(string path)
    {
        try
        {
            return new DecisionFile(ZipFile.OpenRead(path));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidDataException or ArgumentException)
        {
            throw new BadInputException($"{path}: it cannot be read as an exported decision: {error.Message}");
        }
    }

    private static byte[] ReadBytes(ZipArchiveEntry entry)
    {
        using var content = entry.Open();
        var bytes = new byte[entry.Length];
        content.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        return bytes;
    }

    private Manifest ReadManifest(string path)
    {
        try
        {
            if (zip.Entries.Sum(entry => (double)entry.Length) > MaxUnpackedBytes)
            {
                throw new InvalidDataException("it unpacks to over 2 GB");
            }

            var text = ReadBytes(zip.GetEntry(ManifestName) ?? throw new InvalidDataException($"it has no {ManifestName}"));
            return JsonSerializer.Deserialize<Manifest>(text, Json) is { Format: Format } manifest && !manifest.Chain.Contains(null)
                ? manifest
                : throw new InvalidDataException($"its {ManifestName} is not of format {Format}");
        }
        catch (Exception error) when (error is JsonException or InvalidDataException)
        {
            throw new BadInputException($"{path}: it cannot be read as an exported decision: {error.Message}");
        }
    }

    private sealed record Manifest(int Format, long Decision, IReadOnlyList<AuditEntry> Chain);
}
