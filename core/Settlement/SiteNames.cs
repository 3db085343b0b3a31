using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Settlement;

/// <summary>Finds a site as weighbridges write it, which is by name more often than by id.</summary>
internal sealed class SiteNames(IReadOnlyList<Site> sites)
{
    private readonly Dictionary<string, Site> byId = sites.ToDictionary(site => site.Id);
    private readonly NameIndex ids = new(sites.Select(site => site.Id));
    private readonly ILookup<string, Site> byName = sites.Where(site => site.Name is not null).ToLookup(site => InputText.Key(site.Name!));

    /// <param name="usualKind">A place that has two ids has one name, so its kind decides.</param>
    public Site? Find(string text, SiteKind usualKind) => text.Length == 0 ? null
        : ids.Find(text) is { } id ? byId[id]
        : byName[InputText.Key(text)].GroupBy(site => (site.Kind == SiteKind.Production) != (usualKind == SiteKind.Production))
            .MinBy(alike => alike.Key)?.ToList() is [var only] ? only
        : null;
}
