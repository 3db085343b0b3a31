using System.ComponentModel;
using CwPipeline.Domain;
using Microsoft.AspNetCore.Mvc;

namespace CwPipeline.Platform.Web;

/// <summary>One page of a list that the API returns.</summary>
/// <param name="Total">How many items there are on all pages.</param>
internal sealed record Page<T>(IReadOnlyList<T> Items, int Total, int Offset, int Limit)
{
    /// <summary>Maps the items after paging, so that an expensive mapping runs only for this page.</summary>
    public async Task<Page<TView>> Select<TView>(Func<T, Task<TView>> view)
    {
        List<TView> views = [];
        foreach (var item in Items)
        {
            views.Add(await view(item));
        }

        return new Page<TView>(views, Total, Offset, Limit);
    }
}

/// <summary>The query parameters of every list.</summary>
internal readonly record struct Paging(
    [property: Description("How many items to skip."), FromQuery(Name = "offset")] int? Offset,
    [property: Description("From 1 to 1000. The default is 50."), FromQuery(Name = "limit")] int? Limit)
{
    private const int DefaultLimit = 50;
    private const int MaxLimit = 1000;

    public (int Offset, int Limit) Checked() => (Offset ?? 0, Limit ?? DefaultLimit) is ( >= 0, >= 1 and <= MaxLimit) and var page
        ? page
        : throw new BadInputException($"offset must be 0 or more, and limit from 1 to {MaxLimit}");

    public Page<T> Of<T>(IEnumerable<T> items)
    {
        var (all, (offset, limit)) = (items.ToList(), Checked());
        return new Page<T>([.. all.Skip(offset).Take(limit)], all.Count, offset, limit);
    }
}
