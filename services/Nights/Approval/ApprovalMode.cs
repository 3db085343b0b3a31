using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Approval;

/// <summary>
/// Whether a new scheme needs a person's approval. The scheduling service keeps its choice in the store, so that a night which is started
/// from a shell or another service, with other configuration, cannot go round it.
/// </summary>
internal sealed class ApprovalMode(Database database, NightOptions options)
{
    private const string Marker = "approval";

    public Task Publish() => database.Write(sql => Markers.Set(sql, Marker, options.Approval));

    public async Task<bool> IsManual() => options.Approval == "manual" || await database.Read(sql => Markers.Find(sql, Marker)) == "manual";
}
