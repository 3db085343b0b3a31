using CwPipeline.Domain;
using CwPipeline.Messages;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights;

/// <summary>One revision of one service date's demand.</summary>
/// <param name="Digest">A hash of the date's rows, whatever their order and the file's form.</param>
/// <param name="ContentId">The document id of the original file, which may hold other dates too.</param>
internal sealed record Feed(
    DateOnly Date, int Revision, string Digest, int Rows, double Tonnes, string FileName, string ContentId, DateTimeOffset ReceivedAt)
{
    /// <summary>The token that sent it. Null for the inbox, and until access is set up.</summary>
    public string? By { get; init; }

    /// <summary>Set on a revision that a replan or an approval made. It repeats the feed of the revision that it changes.</summary>
    public Amendment? Amendment { get; init; }

    /// <summary>Set on a revision that repeats the feed before it, so that the night is run again after a ban was added or lifted.</summary>
    public BanChange? BanChange { get; init; }

    /// <summary>Whether the revision repeats an earlier feed for any other reason too, as when a later one is withdrawn.</summary>
    public bool IsRepeat { get; init; }

    /// <summary>Whether somebody sent it.</summary>
    public bool IsOriginal() => this is { Amendment: null, BanChange: null, IsRepeat: false };

    /// <summary>The file under the name that a scenario folder gives it.</summary>
    public async Task<NamedFile> DemandFile(DocumentStore store) => new("demand" + Path.GetExtension(FileName), await store.Get<byte[]>(ContentId));
}

/// <param name="Number">The ban that was added or lifted.</param>
internal sealed record BanChange(int Number, string? By);
