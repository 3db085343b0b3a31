using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using CwPipeline.Core;
using CwPipeline.Domain;

namespace CwPipeline.Host.Commands;

/// <summary>The options of <c>cw replan</c> that describe the disruptions. Each kind may be repeated.</summary>
internal sealed partial class DisruptionOptions
{
    private readonly Option<string> at = new("--at") { Description = "From when orders may change.", HelpName = "HH:MM", Required = true };
    private readonly Option<string[]> breakdowns = new("--breakdown")
    {
        Description = "A truck that drives no more, and when it stopped if that was earlier.",
        HelpName = "TRUCK[=HH:MM]",
    };

    private readonly Option<string[]> undelivered = new("--undelivered")
    {
        Description = "The same for a truck that broke down with its load on board. That load is planned again.",
        HelpName = "TRUCK[=HH:MM]",
    };

    private readonly Option<string[]> closures = new("--close")
    {
        Description = "A site that closes: now and for the day, or from a time, or between two.",
        HelpName = "SITE[=HH:MM[-HH:MM]]",
    };

    private readonly Option<string[]> tonnages = new("--tonnes")
    {
        Description = "A site's new total for the day, and the material if it has several.",
        HelpName = "SITE=TONNES[:MATERIAL]",
    };

    private readonly Option<string[]> bans = new("--ban")
    {
        Description = "A ban from now on, as in zone=centre,power=diesel. Its parts are hours, zone, fleet and power; one left out means all.",
        HelpName = "PART=VALUE[,...]",
    };

    private readonly Option<bool> everyTruck = new("--every-truck") { Description = "Seek the most profit, and not the fewest changed orders." };

    public DisruptionOptions(Command command) =>
        Array.ForEach<Option>([at, breakdowns, undelivered, closures, tonnages, bans, everyTruck], command.Options.Add);

    public ReplanRequest Read(ParseResult args) => new(
        args.GetRequiredValue(at),
        [
            .. SplitValues(args, breakdowns).Select(truck => new Breakdown(truck.Name, truck.Value)),
            .. SplitValues(args, undelivered).Select(truck => new Breakdown(truck.Name, truck.Value) { Undelivered = true }),
        ],
        [.. SplitValues(args, closures).Select(site => (site.Name, Times: site.Value?.Split('-', 2) ?? []))
            .Select(site => new Closure(site.Name, site.Times.ElementAtOrDefault(0), site.Times.ElementAtOrDefault(1)))],
        [.. SplitValues(args, tonnages).Select(site => ParseTonnage(site.Name, site.Value?.Split(':', 2) ?? [""]))],
        args.GetValue(everyTruck))
    {
        Bans = [.. (args.GetValue(bans) ?? []).Select(ParseBan)],
    };

    /// <summary>Splits each NAME=VALUE at the last equals sign that a digit follows, since a name may contain one too.</summary>
    private static IEnumerable<(string Name, string? Value)> SplitValues(ParseResult args, Option<string[]> option) =>
        from text in args.GetValue(option) ?? []
        let separator = Enumerable.Range(0, text.Length).LastOrDefault(at => text.AsSpan(at) is ['=', >= '0' and <= '9', ..])
        select separator == 0 ? (text, null) : (text[..separator], (string?)text[(separator + 1)..]);

    private static TonnageChange ParseTonnage(string site, string[] value) =>
        double.TryParse(value[0], NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var tonnes)
            ? new TonnageChange(site, tonnes, value.ElementAtOrDefault(1))
            : throw new BadInputException($"--tonnes for '{site}' needs a plain number of tonnes, as in S1=450 or S1=450:soil");

    private static DeclaredBan ParseBan(string text)
    {
        Dictionary<string, string> parts = new(StringComparer.OrdinalIgnoreCase);
        return BanSeparator().Split(text).All(part => BanPart().Match(part) is { Success: true, Groups: var groups }
            && parts.TryAdd(groups["name"].Value, groups["value"].Value))
            ? new DeclaredBan(Part("hours"), Part("zone"), Part("fleet"), Part("power"))
            : throw new BadInputException(
                $"--ban is '{text}', and must give any of hours, zone, fleet and power, once each, as in hours=12:00-15:00,power=diesel");

        string? Part(string name) => parts.GetValueOrDefault(name);
    }

    /// <summary>Only a comma before the next NAME= separates two parts, since hours and names may hold commas too.</summary>
    [GeneratedRegex(@",\s*(?=[A-Za-z]+=)")]
    private static partial Regex BanSeparator();

    [GeneratedRegex(@"^(?<name>hours|zone|fleet|power)=(?<value>.*\S.*)$", RegexOptions.IgnoreCase)]
    private static partial Regex BanPart();
}
