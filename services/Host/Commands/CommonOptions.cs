using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Text.RegularExpressions;

namespace CwPipeline.Host.Commands;

/// <summary>Arguments and options that several commands share.</summary>
internal static partial class CommonOptions
{
    public static Argument<string> Scenario() => new("SCENARIO")
    {
        Description = "A folder with sites, fleets and demand as CSV or xlsx, and optionally distances and settings.json.",
    };

    public static Option<string> Out(string description) => new("--out") { Description = description, HelpName = "DIR", Required = true };

    public static Option<string> Fees() => new("--fees")
    {
        Description = "A fees.csv, read with any bonuses.csv and charges.csv beside it. Without it, the market fee applies.",
        HelpName = "FILE",
    };

    public static Option<int> Seed() => new("--seed")
    {
        Description = "Fixes the search: the same input and seed give the same files.",
        HelpName = "N",
        DefaultValueFactory = _ => 1,
    };

    public static Option<string> Roads() => new("--roads")
    {
        Description = "The roads.csv that the plan was made on. By default the scenario's distances, or else a roads.csv beside the plan.",
        HelpName = "FILE",
    };

    public static Option<DateOnly?> Date() => Date("--date", "The service day, when the demand holds several.");

    public static Option<DateOnly?> Date(string name, string description) => new(name)
    {
        Description = description,
        HelpName = "YYYY-MM-DD",
        CustomParser = result =>
            DateOnly.TryParseExact(result.Tokens[0].Value, "yyyy-M-d", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
                ? date
                : ParseError<DateOnly>(result, "a date such as 2026-03-02"),
    };

    /// <summary>An optional number with a stated range.</summary>
    public static Option<double?> Number(string name, string helpName, double min, double max, string description, bool whole = false) => new(name)
    {
        Description = description,
        HelpName = helpName,
        CustomParser = result => double.TryParse(result.Tokens[0].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && value >= min && value <= max && (!whole || double.IsInteger(value))
                ? value
                : ParseError<double>(result, $"a {(whole ? "whole " : "")}number from {min} to {max}"),
    };

    /// <summary>A sum of money, which may be negative or have separators between thousands.</summary>
    public static Option<decimal?> Money(string name, string description) => new(name)
    {
        Description = description,
        HelpName = "SUM",
        CustomParser = result => MoneyText().IsMatch(result.Tokens[0].Value)
            ? decimal.Parse(result.Tokens[0].Value, NumberStyles.Number, CultureInfo.InvariantCulture)
            : ParseError<decimal>(result, "a sum such as 1005.24"),
    };

    public static Option<string> By(string description) => new("--by") { Description = description, HelpName = "NAME", Required = true };

    public static Option<string> Reason() => new("--reason") { Description = "Why, for the audit trail.", HelpName = "TEXT", Required = true };

    [GeneratedRegex(@"^[+-]?([0-9]{1,15}|[0-9]{1,3}(,[0-9]{3}){1,4})(\.[0-9]{1,2})?$")]
    private static partial Regex MoneyText();

    private static T? ParseError<T>(ArgumentResult result, string expected)
        where T : struct
    {
        result.AddError($"{((OptionResult)result.Parent!).Option.Name} is '{result.Tokens[0].Value}', and must be {expected}.");
        return null;
    }
}
