using CwPipeline.Messages;

namespace CwPipeline.Nights;

/// <summary>One revision of one service date's demand.</summary>
/// <param name="Digest">A hash of the date's rows, whatever their order and the file's form.</param>
/// <param name="ContentId">The document id of the original file, which may hold other dates too.</param>
internal sealed record Feed(
    DateOnly Date, int Revision, string Digest, int Rows, double Tonnes, string FileName, string ContentId, DateTimeOffset ReceivedAt)
{
    /// <summary>Set on a revision that a replan or an approval made. It repeats the feed of the revision that it changes.</summary>
    public Amendment? Amendment { get; init; }

    /// <summary>Set on a revision that repeats the feed before it, so that the night is run again after a ban was added or lifted.</summary>
    public BanChange? BanChange { get; init; }
}

/// <param name="Number">The ban that was added or lifted.</param>
internal sealed record BanChange(int Number, string? By);
