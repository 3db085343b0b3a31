using System.CommandLine;
using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using CwPipeline.Core;
using CwPipeline.Domain;

namespace CwPipeline.Host.Commands;

/// <summary>The options of <c>cw replan</c> that describe the disruptions. Each kind may be repeated.</summary>
internal sealed partial class DisruptionOptions
{
    private readonly Option<string> at =
        new("--at") { Description = "From when orders may change. For a stored night, it may be now.", HelpName = "HH:MM", Required = true };
    private readonly Option<string[]> breakdowns = new("--breakdown")
    {
        Description = "A truck that drives no more, and when it stopped if that was earlier.",
        HelpName = "TRUCK[=HH:MM]",
    };

    private readonly Option<string[]> undelivered = new("--undelivered")
    {
        Description = "The same for a truck whose last load is on board, though by the clock it had unloaded.",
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

    private readonly Option<string[]> slowdowns = new("--slow")
    {
        Description = "Every leg takes this many times as long, as in snow: for the day, or until a time.",
        HelpName = "FACTOR[=HH:MM]",
    };

    private readonly Option<string[]> delays = new("--late") { Description = "A truck that is late at its next stop.", HelpName = "TRUCK=MINUTES" };
    private readonly Option<string[]> pins =
        new("--pin") { Description = "A truck whose orders this replan and later ones keep.", HelpName = "TRUCK" };
    private readonly Option<string[]> move = Edit("--move", "Give the load of one leg to another truck.", "TRUCK LEG TO", 3);
    private readonly Option<string[]> moveRun =
        Edit("--move-run", "The same for all the loads in a row with it, from the same site.", "TRUCK LEG TO", 3);
    private readonly Option<string[]> swap = Edit("--swap", "Exchange two trucks' loads that have not begun.", "TRUCK TRUCK", 2);
    private readonly Option<int[]> withdrawn = new("--withdraw")
    {
        Description = "What is wrong or over: its number in cw log, or else its row of disruptions.csv, counted from 1 below the header.",
        HelpName = "NUMBER",
    };

    private readonly Option<bool> everyTruck = new("--every-truck") { Description = "Seek the most profit, and not the fewest changed orders." };

    public DisruptionOptions(Command command) =>
        Array.ForEach<Option>(
            [at, breakdowns, undelivered, closures, tonnages, bans, slowdowns, delays, pins, move, moveRun, swap, withdrawn, everyTruck],
            command.Options.Add);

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
        Slowdowns =
            [.. SplitValues(args, slowdowns).Select(slow => new Slowdown(Number<double>(slow.Name, "--slow needs a factor, as in 1.5"), slow.Value))],
        Delays = [.. SplitValues(args, delays)
            .Select(late => new Delay(late.Name, Number<int>(late.Value, "--late needs minutes, as in diesel-07=40")))],
        Pins = args.GetValue(pins),
        Move = (args.GetValue(move), args.GetValue(moveRun)) switch
        {
            ([_, ..], [_, ..]) => throw new BadInputException("make one edit at a time: a move or a swap"),
            ([var truck, var leg, var to], _) => new LoadMove(truck, Number<int>(leg, "--move needs the number of a leg"), to),
            (_, [var truck, var leg, var to]) => new LoadMove(truck, Number<int>(leg, "--move-run needs the number of a leg"), to, WholeRun: true),
            _ => null,
        },
        Swap = args.GetValue(swap) is [var one, var other] ? new TruckSwap(one, other) : null,
        Withdrawn = args.GetValue(withdrawn),
    };

    private static Option<string[]> Edit(string name, string description, string values, int count) =>
        new(name) { Description = description, HelpName = values, Arity = new ArgumentArity(count, count), AllowMultipleArgumentsPerToken = true };

    private static T Number<T>(string? text, string complaint)
        where T : INumber<T> =>
        T.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw new BadInputException(complaint);

    /// <summary>Splits each NAME=VALUE at the last equals sign that a digit follows, since a name may contain one too.</summary>
    private static IEnumerable<(string Name, string? Value)> SplitValues(ParseResult args, Option<string[]> option) =>
        from text in args.GetValue(option) ?? []
        let separator = Enumerable.Range(0, text.Length).LastOrDefault(at => text.AsSpan(at) is ['=', >= '0' and <= '9', ..])
        select separator == 0 ? (text, null) : (text[..separator], (string?)text[(separator + 1)..]);

    private static TonnageChange ParseTonnage(string site, string[] value) =>
        new(site, Number<double>(value[0], $"--tonnes for '{site}' needs a plain number of tonnes, as in S1=450 or S1=450:soil"),
            value.ElementAtOrDefault(1));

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
