using System.CommandLine;
using System.Globalization;
using CwPipeline.Core;
using CwPipeline.Domain;

namespace CwPipeline.Host.Commands;

/// <summary>The options of <c>cw replan</c> that describe the disruptions. A breakdown, a closure or a tonnage may be repeated.</summary>
internal sealed class DisruptionOptions
{
    private readonly Option<string> at = new("--at") { Description = "From when orders may change.", HelpName = "HH:MM", Required = true };
    private readonly Option<string[]> breakdowns = new("--breakdown")
    {
        Description = "A truck that drives no more, and when it stopped if that was earlier.",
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

    private readonly Option<bool> everyTruck = new("--every-truck") { Description = "Seek the most profit, and not the fewest changed orders." };

    public DisruptionOptions(Command command) => Array.ForEach<Option>([at, breakdowns, closures, tonnages, everyTruck], command.Options.Add);

    public ReplanRequest Read(ParseResult args) => new(
        args.GetRequiredValue(at),
        [.. SplitValues(args, breakdowns).Select(truck => new Breakdown(truck.Name, truck.Value))],
        [.. SplitValues(args, closures).Select(site => (site.Name, Times: site.Value?.Split('-', 2) ?? []))
            .Select(site => new Closure(site.Name, site.Times.ElementAtOrDefault(0), site.Times.ElementAtOrDefault(1)))],
        [.. SplitValues(args, tonnages).Select(site => ParseTonnage(site.Name, site.Value?.Split(':', 2) ?? [""]))],
        args.GetValue(everyTruck));

    /// <summary>Splits each NAME=VALUE at the last equals sign that a digit follows, since a name may contain one too.</summary>
    private static IEnumerable<(string Name, string? Value)> SplitValues(ParseResult args, Option<string[]> option) =>
        from text in args.GetValue(option) ?? []
        let separator = Enumerable.Range(0, text.Length).LastOrDefault(at => text.AsSpan(at) is ['=', >= '0' and <= '9', ..])
        select separator == 0 ? (text, null) : (text[..separator], (string?)text[(separator + 1)..]);

    private static TonnageChange ParseTonnage(string site, string[] value) =>
        double.TryParse(value[0], NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var tonnes)
            ? new TonnageChange(site, tonnes, value.ElementAtOrDefault(1))
            : throw new BadInputException($"--tonnes for '{site}' needs a plain number of tonnes, as in S1=450 or S1=450:soil");
}
