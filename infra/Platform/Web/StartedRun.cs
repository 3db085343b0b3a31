using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Runs;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;

namespace CwPipeline.Platform.Web;

/// <summary>The answer of a route that starts a run.</summary>
internal sealed record StartedRun(Guid RunId)
{
    /// <param name="collection">The route under which the run can be followed.</param>
    public static async Task<Accepted<StartedRun>> Send(Step first, Outbox outbox, string collection = "runs")
    {
        await outbox.Send(first);
        return TypedResults.Accepted($"{Api.Root}/{collection}/{first.RunId}", new StartedRun(first.RunId));
    }
}
