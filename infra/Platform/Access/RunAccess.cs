using System.Security.Claims;
using CwPipeline.Platform.Runs;

namespace CwPipeline.Platform.Access;

/// <summary>Which runs a caller may open. A study orders no truck and is the city's own business, so a carrier sees only nights.</summary>
internal static class RunAccess
{
    public static bool MaySee(this ClaimsPrincipal user, Run run) => user.Carrier() is null || run.Command.Request.Night is not null;

    public static async Task<Run> GetFor(this RunRepository runs, ClaimsPrincipal user, Guid id) =>
        await runs.GetOrNotFound(id) is var run && user.MaySee(run) ? run : throw new ForbiddenException("a carrier's token cannot open a study");
}
