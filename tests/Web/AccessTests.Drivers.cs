using System.Buffers.Text;
using System.Net;
using CwPipeline.Platform.Access;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Web;

public sealed partial class AccessTests
{
    [Fact]
    public async Task A_link_opens_its_own_trucks_day_and_an_altered_one_opens_nothing()
    {
        await using var day = await LiveDay.Start();
        var phone = await day.PhoneOf("NORTH-A");
        await (await day.PhoneOf("NORTH-B")).Tap("breakdown");

        var reply = await phone.Send(HttpMethod.Get, "/api/driver/day?truck=SOUTH-A&date=2026-03-04");

        var text = await reply.Content.ReadAsStringAsync();
        Assert.Contains("North driver A", text);
        Assert.DoesNotMatch("(?i)south|NORTH-B|S2|PLANT|\"breakdown\":{", text);

        // No token has been issued, so this machine's other requests have every role. A link must not.
        Assert.Equal(HttpStatusCode.Forbidden, (await phone.Send(HttpMethod.Get, $"{day.Night}/trucks")).StatusCode);
        var bytes = Base64Url.DecodeFromChars(phone.Token);
        byte[][] altered =
            [[.. bytes[..^1], (byte)'B'], [.. bytes[..19], (byte)(bytes[19] + 1), .. bytes[20..]], [(byte)~bytes[0], .. bytes[1..]], bytes[..16]];
        foreach (var token in altered.Select(each => Base64Url.EncodeToString(each)).Concat(["not~base64", ""]))
        {
            await new Phone(day.Served, token).Poll(HttpStatusCode.Unauthorized);
        }

        await using var otherCity = await LiveDay.Start();
        await otherCity.PhoneOf("NORTH-A");
        await new Phone(otherCity.Served, phone.Token).Poll(HttpStatusCode.Unauthorized);
    }

    [Fact]
    public async Task Only_a_dispatcher_gets_links_and_a_carrier_only_its_own()
    {
        await using var day = await LiveDay.Start(settings: ("Cw:PublicUrl", "https://haul.example/cw/"));
        var (served, night) = (day.Served, day.Night);
        var (north, south) = (await Phone.LinkOf(served, night, "NORTH-A"), await Phone.LinkOf(served, night, "SOUTH-A"));
        await (await Phone.Open(served, south)).Tap("drop", 2);
        Assert.StartsWith("https://haul.example/cw/driver.html#", north);
        Assert.DoesNotContain("driver.html", await served.Http.GetStringAsync($"{night}/files/order-sheets.html"));

        await SignInAs(AccessRole.Auditor, carrier: null);
        Assert.DoesNotContain("driver.html", await served.Http.GetStringAsync($"{night}/order-sheets"));
        Assert.Equal(15, (double)(await served.Json($"{night}/board"))["tonnes"]["done"]);

        await SignInAs(AccessRole.Dispatcher, "North Haulage");
        var (sheets, board) = (await served.Http.GetStringAsync($"{night}/order-sheets"), await served.Json($"{night}/board"));
        Assert.Equal((true, false), (sheets.Contains(north, StringComparison.Ordinal), sheets.Contains(south, StringComparison.Ordinal)));
        Assert.Equal(["NORTH-A", "NORTH-B"], (await served.Items($"{night}/driver-links")).Select(link => (string)link["truck"]));
        Assert.Empty(await served.Items($"{night}/driver-links?truck=SOUTH-A"));
        Assert.Equal((2, 60, 0), ((int)board["truckCount"], (double)board["tonnes"]["planned"], (double)board["tonnes"]["done"]));

        var replan = await day.Replan(Breakdown("NORTH-D"));
        Assert.Empty(await served.Items($"{night}/driver-links"));
        Assert.Equal(north, await Phone.LinkOf(served, replan, "NORTH-A"));

        async Task SignInAs(AccessRole role, string carrier) =>
            served.Http.DefaultRequestHeaders.Authorization = new("Bearer", await served.Get<TokenRepository>().Add($"{role}", [role], carrier));
    }

    [Fact]
    public async Task A_revoked_link_opens_nothing_and_its_truck_alone_gets_a_new_one()
    {
        await using var day = await LiveDay.Start();
        var (served, revocations) = (day.Served, $"{day.Night}/driver-links/revocations");
        var (lost, other) = (await day.PhoneOf("NORTH-A"), await day.PhoneOf("NORTH-B"));
        await lost.Tap("accept");

        // Release 0.2.0 made its tokens of the signature, the plain day number and the truck.
        Assert.Equal([0x00, 0x0B, 0x49, 0x5D, .. "NORTH-A"u8], Base64Url.DecodeFromChars(lost.Token)[16..]);
        served.Http.DefaultRequestHeaders.Authorization =
            new("Bearer", await served.Get<TokenRepository>().Add("North", [AccessRole.Dispatcher], "North Haulage"));
        await served.Send(revocations, new { truck = "SOUTH-A" }, HttpStatusCode.NotFound);

        var link = (string)(await served.Send(revocations, new { truck = "NORTH-A" }, HttpStatusCode.OK))["url"];

        await lost.Poll(HttpStatusCode.Unauthorized);
        await lost.Tap("breakdown", expected: HttpStatusCode.Unauthorized);
        await other.Poll();
        var found = await Phone.Open(served, link);
        Assert.Equal((true, null), ((bool)found.Day["isAccepted"], found.Day["breakdown"]));
        Assert.Contains(link, await served.Http.GetStringAsync($"{day.Night}/order-sheets"));
        await served.Send(revocations, new { truck = "NORTH-B" }, HttpStatusCode.OK);
        Assert.Null((await day.OnBoard("NORTH-B"))["minutesLate"]);
        var replan = await day.Replan(Breakdown("NORTH-D"));
        Assert.Equal(link, await Phone.LinkOf(served, replan, "NORTH-A"));
        await served.Send(revocations, new { truck = "NORTH-A" }, HttpStatusCode.Conflict);
    }

    [Fact]
    public async Task Drivers_behind_one_address_are_limited_each_by_their_link_and_bad_links_hold_up_nobody()
    {
        await using var day = await LiveDay.Start(settings: ("Cw:RequestsPerMinute", "50"));
        var (busy, other) = (await day.PhoneOf("NORTH-A"), await day.PhoneOf("SOUTH-A"));

        Assert.InRange(await AnsweredBeforeLimit(_ => busy), 119, 240);
        Assert.InRange(await AnsweredBeforeLimit(attempt => new Phone(day.Served, $"mistyped{attempt}")), 60, 120);

        await other.Poll();
        Assert.Equal(HttpStatusCode.OK, (await day.Served.Http.GetAsync($"{day.Night}/board")).StatusCode);

        // A minute's window may end in between, which doubles the count.
        static async Task<int> AnsweredBeforeLimit(Func<int, Phone> phone)
        {
            var count = 0;
            while (count < 300 && (await phone(count).Send(HttpMethod.Get, "/api/driver/day")).StatusCode != HttpStatusCode.TooManyRequests)
            {
                count++;
            }

            return count;
        }
    }
}
