using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CwPipeline.Domain;
using CwPipeline.Drill;
using CwPipeline.Host;
using CwPipeline.Platform.Access;
using CwPipeline.Platform.Web;
using CwPipeline.Tests.Support;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Configuration;

namespace CwPipeline.Tests.Web;

public sealed partial class AccessTests : IDisposable
{
    private const string Anyone = "none feeds dispatcher approver auditor";
    private const string AnyRole = "feeds dispatcher approver auditor";
    private const string Staff = "dispatcher approver auditor";

    /// <summary>Written out here, so that a new route or a changed role fails until somebody has decided who may call it.</summary>
    private static readonly Dictionary<string, string> WhoMayCall = new()
    {
        ["GET /api/session"] = Anyone,
        ["POST /api/session"] = Anyone,
        ["DELETE /api/session"] = AnyRole,
        ["POST /api/feeds"] = "feeds dispatcher",
        ["POST /api/gps"] = "feeds dispatcher",
        ["GET /api/gps"] = AnyRole,
        ["GET /api/gps/{id}/{name}"] = AnyRole,
        ["GET /api/nights"] = AnyRole,
        ["GET /api/nights/{date}/{name}"] = Staff,
        ["POST /api/nights/{date}/run"] = "dispatcher",
        ["GET /api/runs"] = Staff,
        ["GET /api/runs/{run}"] = Staff,
        ["GET /api/runs/{run}/files/{name}"] = Staff,
        ["POST /api/runs/{run}/cancellation"] = "dispatcher",
        ["POST /api/runs/{run}/replans"] = "dispatcher",
        ["POST /api/runs/{run}/previews"] = "dispatcher",
        ["POST /api/runs/{run}/publication"] = "dispatcher",
        ["GET /api/nights/{date}/log"] = Staff,
        ["DELETE /api/nights/{date}/log/{number}"] = "dispatcher",
        ["DELETE /api/nights/{date}/feeds/{revision}"] = "dispatcher",
        ["POST /api/nights/{date}/feeds/{revision}/previews"] = "dispatcher",
        ["GET /api/runs/{run}/calls"] = Staff,
        ["GET /api/runs/{run}/summary"] = Staff,
        ["GET /api/runs/{run}/trucks"] = Staff,
        ["GET /api/runs/{run}/sites"] = Staff,
        ["GET /api/runs/{run}/arrivals"] = Staff,
        ["GET /api/runs/{run}/flows"] = Staff,
        ["GET /api/runs/{run}/unserved"] = Staff,
        ["GET /api/runs/{run}/gps"] = Staff,
        ["GET /api/runs/{run}/changes"] = Staff,
        ["GET /api/runs/{run}/changes/trucks"] = Staff,
        ["GET /api/runs/{run}/order-sheets"] = Staff,
        ["GET /api/runs/{run}/arrival-lists"] = Staff,
        ["GET /api/runs/{run}/board"] = Staff,
        ["GET /api/runs/{run}/driver-links"] = "dispatcher",
        ["POST /api/runs/{run}/driver-links/revocations"] = "dispatcher",
        ["GET /api/driver/day"] = "driver",
        ["POST /api/driver/reports"] = "driver",
        ["GET /api/runs/{run}/scheme"] = Staff,
        ["POST /api/runs/{run}/ruling"] = "approver",
        ["GET /api/scheme"] = Staff,
        ["GET /api/tariffs"] = Staff,
        ["GET /api/tariffs/{run}"] = Staff,
        ["GET /api/tariffs/{run}/notice"] = Staff,
        ["POST /api/tariffs"] = "approver",
        ["POST /api/tariffs/{run}/alternatives"] = "approver",
        ["POST /api/tariffs/{run}/ruling"] = "approver",
        ["GET /api/bans"] = Staff,
        ["GET /api/bans/choices"] = Staff,
        ["POST /api/bans"] = "dispatcher",
        ["DELETE /api/bans/{number}"] = "dispatcher",
        ["POST /api/tickets"] = "feeds dispatcher approver",
        ["GET /api/tickets"] = Staff,
        ["POST /api/tickets/columns"] = "feeds dispatcher approver",
        ["GET /api/tickets/reasons"] = Staff,
        ["POST /api/tickets/rulings"] = "approver",
        ["POST /api/repricings"] = "approver",
        ["GET /api/accounts"] = Staff,
        ["POST /api/payments"] = "approver",
        ["POST /api/payments/{number}/withdrawal"] = "approver",
        ["GET /api/statements"] = Staff,
        ["GET /api/statements/{format}"] = Staff,
        ["GET /api/periods"] = Staff,
        ["POST /api/periods"] = "approver",
        ["GET /api/outcome"] = Staff,
        ["GET /api/setups"] = Staff,
        ["GET /api/setups/{version}/changes"] = Staff,
        ["GET /api/setups/{version}/files/{file}"] = Staff,
        ["GET /api/setups/{version}/tables/{table}"] = Staff,
        ["POST /api/setups/preview"] = "dispatcher",
        ["POST /api/setups"] = "dispatcher",
        ["POST /api/translations"] = AnyRole,
        ["GET /api/currency"] = Staff,
        ["GET /api/runs/{run}/report"] = Staff,
        ["GET /api/alerts"] = Staff,
        ["DELETE /api/alerts"] = "dispatcher",
        ["GET /api/decisions"] = "approver auditor",
        ["POST /api/decisions/{number}/verification"] = "approver auditor",
        ["GET /api/decisions/{number}/export"] = "approver auditor",
        ["GET /openapi/{documentName}.json"] = $"{Anyone} driver",
        ["GET /health"] = $"{Anyone} driver",
    };

    private readonly Workspace workspace = Workspace.Hamlet();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task Every_route_answers_its_own_roles_and_refuses_the_others()
    {
        await using var served = await Served.Start(workspace);
        var run = (await served.Night("2150-01-01", workspace.Demand))[^36..];
        var values = new Dictionary<string, string> { ["run"] = run, ["date"] = "2150-01-01", ["name"] = "fees.csv", ["documentName"] = "v1" };
        (values["format"], values["table"], values["file"]) = ("html", "sites", "sites.csv");
        await SettlementTests.Upload(served, "tickets", "ticket,truck,site,time,net_t", "1,diesel-1,TIP,2150-01-01 09:00,15");
        var routes = served.Endpoints.OfType<RouteEndpoint>().Select(route =>
            $"{route.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods.Single() ?? "GET"} {route.RoutePattern.RawText.TrimEnd('/')}");
        Assert.Equal(WhoMayCall.Keys.Order(), routes.Order());

        var tokens = new Dictionary<string, string> { ["none"] = null };
        tokens["driver"] = (await Phone.LinkOf(served, $"/api/runs/{run}", "diesel-1")).Split('#')[1];
        foreach (var role in AnyRole.Split(' '))
        {
            tokens[role] = await Token(role, role);
        }

        foreach (var ((route, roles), (role, token)) in WhoMayCall.SelectMany(_ => tokens, (route, token) => (route, token)))
        {
            var path = Placeholder().Replace(route.Split(' ')[1], name => values.GetValueOrDefault(name.Groups[1].Value, "1"));
            using var request = new HttpRequestMessage(new HttpMethod(route.Split(' ')[0]), $"{path}?site=S1&against={run}&id=none");
            request.Headers.Authorization = token is null ? null : new(role == "driver" ? "Driver" : "Bearer", token);

            var reply = await served.Http.SendAsync(request);

            // Nothing is sent to a route that changes things, so getting past authorization may end in any other refusal.
            var status = (int)reply.StatusCode;
            Assert.True(
                !roles.Contains(role, StringComparison.Ordinal) ? status == (token is null ? 401 : 403)
                : request.Method == HttpMethod.Get && !NamesNothingStored(path) ? status == 200
                : status is not (401 or 403 or >= 500),
                $"{route} as {role}: {status}");
            Assert.True(
                status < 400 || reply.Content.Headers.ContentType.MediaType == "application/problem+json", $"{route} gives no problem details");
        }
    }

    [Fact]
    public async Task A_cookie_changes_nothing_without_its_csrf_token_and_ends_with_its_token()
    {
        var token = await Token("Night desk", "dispatcher");
        await using var served = await Served.Start(workspace);
        await served.Send("/api/session", new { token = token + "x" }, HttpStatusCode.Unauthorized);

        var signedIn = await served.Http.PostAsJsonAsync("/api/session", new { token });

        Assert.Matches("samesite=strict; httponly", signedIn.Headers.GetValues("Set-Cookie").Single());
        Assert.Empty(await served.Items("/api/alerts"));
        Assert.Equal(HttpStatusCode.Forbidden, (await served.Post(workspace.Demand.Replace("2026", "2150", StringComparison.Ordinal))).StatusCode);
        served.Http.DefaultRequestHeaders.Add("X-CSRF-Token", (string)(await signedIn.Content.ReadFromJsonAsync<JsonNode>())["csrfToken"]);
        Assert.Equal(HttpStatusCode.Created, (await served.Post(workspace.Demand.Replace("2026", "2150", StringComparison.Ordinal))).StatusCode);

        (await workspace.OnStore("token", "revoke", "Night desk")).Expect(ExitCode.Done);
        Assert.Equal(HttpStatusCode.Unauthorized, (await served.Http.GetAsync("/api/alerts")).StatusCode);
        await Wait.Until("it is healthy", async () => (await Workspace.Cw("health", $"{served.Http.BaseAddress}")).Code == ExitCode.Done);
    }

    [Fact]
    public async Task A_session_needs_only_its_one_cookie_in_any_process_and_its_csrf_token_guards_deletes_too()
    {
        var token = await Token("Night desk", "dispatcher");
        string cookie, csrfToken;
        await using (var first = await Served.Start(workspace))
        {
            var signedIn = await first.Http.PostAsJsonAsync("/api/session", new { token });
            cookie = signedIn.Headers.GetValues("Set-Cookie").Single().Split(';')[0];
            csrfToken = (string)(await signedIn.Content.ReadFromJsonAsync<JsonNode>())["csrfToken"];
        }

        await using var second = await Served.Start(workspace);
        second.Http.DefaultRequestHeaders.Add("Cookie", cookie);

        Assert.StartsWith("cw-session=", cookie);
        Assert.Equal(csrfToken, (string)(await second.Json("/api/session"))["csrfToken"]);
        Assert.Equal(HttpStatusCode.Forbidden, (await second.Http.DeleteAsync("/api/session")).StatusCode);
        second.Http.DefaultRequestHeaders.Add("X-CSRF-Token", csrfToken);
        Assert.Equal(HttpStatusCode.OK, (await second.Http.DeleteAsync("/api/session")).StatusCode);
        Assert.Equal(HttpStatusCode.Unauthorized, (await second.Http.GetAsync("/api/alerts")).StatusCode);
    }

    [Fact]
    public async Task A_route_that_names_no_roles_is_closed_to_all_and_one_that_does_not_opt_in_is_closed_to_carriers()
    {
        using var http = new HttpClient(new HttpClientHandler { UseProxy = false });
        await using var app = Server.Build(null, new ConfigurationBuilder().AddInMemoryCollection(
            [new("Urls", "http://127.0.0.1:0"), new("Cw:Data", workspace.Data), new("Logging:LogLevel:Default", "None")]).Build());
        app.MapGroup(Api.Root).DenyByDefault().MapGet("/forgotten", () => "open");
        app.MapGroup(Api.Root).DenyByDefault().MapGet("/new", () => "open").AllowRoles(AccessRole.Dispatcher);
        await app.StartAsync();

        Assert.Equal(HttpStatusCode.Forbidden, (await http.GetAsync($"{app.Urls.Single()}/api/forgotten")).StatusCode);
        Assert.Equal(HttpStatusCode.OK, (await http.GetAsync($"{app.Urls.Single()}/api/new")).StatusCode);
        http.DefaultRequestHeaders.Authorization = new("Bearer", await CarrierToken(workspace, "North Haulage"));
        Assert.Equal(HttpStatusCode.Forbidden, (await http.GetAsync($"{app.Urls.Single()}/api/new")).StatusCode);
        await app.StopAsync();
    }

    [Fact]
    public async Task The_store_holds_no_secret()
    {
        var token = await Token("erp", "feeds");

        Assert.Matches(@"erp +feeds +\d{4}", (await workspace.OnStore("token")).Output);
        Assert.All(Directory.GetFiles(workspace.Data, "cw.db*"), file =>
        {
            using var reader = new StreamReader(new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
            Assert.DoesNotContain(token[3..], reader.ReadToEnd(), StringComparison.Ordinal);
        });
    }

    [Theory]
    [InlineData("Origin", "http://elsewhere.example")]
    [InlineData("Sec-Fetch-Site", "same-site")]
    [InlineData("X-Forwarded-For", "192.0.2.1")]
    public async Task Without_tokens_only_this_machine_and_this_site_are_obeyed(string header, string value)
    {
        await using var served = await Served.Start(workspace);
        served.Http.DefaultRequestHeaders.Add(header, value);

        await served.Send("/api/nights/2150-01-01/run", null, HttpStatusCode.Forbidden);
    }

    [Theory]
    [InlineData("http://0.0.0.0:0")]
    [InlineData("http://127.0.0.1:0;http://*:0")]
    [InlineData("http://any-name.example:0")]
    public async Task Another_address_is_refused_until_access_is_set_up(string urls)
    {
        // The check alone, so that nothing is ever bound beyond loopback.
        await using var app = Server.Build(
            null, new ConfigurationBuilder().AddInMemoryCollection([new("Urls", urls), new("Cw:Data", workspace.Data)]).Build());

        Assert.Contains("cw token add",
            (await Assert.ThrowsAsync<BadInputException>(() => ListenAddressCheck.RefuseUntilAccessIsSetUp(app))).Message);
        await Token("erp", "feeds");
        await ListenAddressCheck.RefuseUntilAccessIsSetUp(app);
    }

    private async Task<string> Token(string name, string role) =>
        (await workspace.OnStore("token", "add", name, "--role", role)).Expect(ExitCode.Done).Output.Trim();

    [GeneratedRegex(@"\{(\w+)\}")]
    private static partial Regex Placeholder();
}
