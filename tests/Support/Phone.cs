using System.Net;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace CwPipeline.Tests.Support;

/// <summary>Calls the API as a driver's page does. Its clock is years wrong, which must not matter.</summary>
internal sealed class Phone(Served served, string token)
{
    private static readonly DateTimeOffset OwnTime = new(2001, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public string Token => token;

    /// <summary>The last day that the server sent.</summary>
    public JsonNode Day { get; private set; }

    public static async Task<string> LinkOf(Served served, string run, string truck) =>
        (string)(await served.Items($"{run}/driver-links?truck={Uri.EscapeDataString(truck)}")).Single()["url"];

    public static async Task<Phone> Open(Served served, string link)
    {
        var phone = new Phone(served, link.Split('#')[1]);
        await phone.Poll();
        return phone;
    }

    public Task<JsonNode> Poll(HttpStatusCode expected = HttpStatusCode.OK) => Expect(Send(HttpMethod.Get, "/api/driver/day"), expected);

    /// <returns>The report's id.</returns>
    public async Task<string> Tap(
        string kind, int? leg = null, string id = null, string undoes = null, int minutesAgo = 0, int? minutes = null,
        HttpStatusCode expected = HttpStatusCode.OK)
    {
        id ??= $"{Guid.NewGuid()}";
        var report = new { id, kind, leg, undoes, minutes, runId = Day["runId"], tappedAt = OwnTime.AddMinutes(-minutesAgo), sentAt = OwnTime };
        await Expect(Send(HttpMethod.Post, "/api/driver/reports", report), expected);
        return id;
    }

    public async Task<HttpResponseMessage> Send(HttpMethod method, string path, object body = null, EntityTagHeaderValue tag = null)
    {
        using var request = new HttpRequestMessage(method, path) { Content = body is null ? null : JsonContent.Create(body) };
        request.Headers.Authorization = new("Driver", token);
        if (tag is not null)
        {
            request.Headers.IfNoneMatch.Add(tag);
        }

        return await served.Http.SendAsync(request);
    }

    private async Task<JsonNode> Expect(Task<HttpResponseMessage> sent, HttpStatusCode expected)
    {
        using var reply = await sent;
        var text = await reply.Content.ReadAsStringAsync();
        Assert.True(reply.StatusCode == expected, $"{reply.StatusCode}: {text}");
        return reply.IsSuccessStatusCode ? Day = JsonNode.Parse(text) : JsonNode.Parse(text);
    }
}
