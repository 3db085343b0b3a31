using System.Globalization;
using CwPipeline.Domain;
using CwPipeline.Messages;

namespace CwPipeline.Core.Inputs;

/// <summary>Parses a sweep's <c>--values</c>: numbers and first:last:step ranges, separated by commas.</summary>
internal static class SweepValues
{
    private const int MaxValues = 200;

    /// <summary>The default values, from the sensitivity studies in the paper's sections 5.3.1 to 5.3.3.</summary>
    private static readonly Dictionary<string, string> Studies = new()
    {
        [Variation.FeeRange] = "3:7:0.5",
        [Variation.ElectricTrucks] = "10:50:10",
        [Variation.Speed] = "20:45:5",
    };

    public static IReadOnlyList<Variation> Parse(string name, string? text)
    {
        text ??= Studies.GetValueOrDefault(name)
            ?? throw new BadInputException($"--vary {name} needs --values; only {string.Join(", ", Studies.Keys)} have their own");
        var values = text.Split(',').SelectMany(part => Array.ConvertAll(part.Split(':'), Number) switch
        {
            [var one] => [one],
            [var first, var last, > 0 and var step] when first <= last =>
                Enumerable.Range(0, MaxValues + 1).Select(index => first + index * step).TakeWhile(value => value <= last),
            _ => throw new BadInputException($"--values holds '{part}', which is not a rising range such as 20:45:5"),
        }).Distinct().Order().ToList();
        return values.Count <= MaxValues
            ? values.ConvertAll(value => new Variation(name, (double)value))
            : throw new BadInputException($"--values is over the limit of {MaxValues} values");
    }

    // Decimal and not double, so that ten steps of 0.1 give exactly 1.
    private static decimal Number(string text) =>
        decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && Math.Abs(value) <= 1e15m
            ? value
            : throw new BadInputException($"--values holds '{text}', which is not a number such as 12.5");
}
