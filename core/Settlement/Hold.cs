using System.Text.Json;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Domain;

namespace CwPipeline.Core.Settlement;

internal enum HoldReason
{
    Cancelled,
    Incomplete,
    BadTime,
    Unclear,
    Duplicate,
    UnknownTruck,
    BadWeight,
    WrongRoute,
    WrongMaterial,
    Overweight,
    Underweight,
    ImpossibleTrip,
    NotSeen,
    OverDemand,
}

/// <summary>Why a ticket is not paid.</summary>
/// <param name="Detail">The evidence, as a sentence.</param>
internal sealed record Hold(HoldReason Reason, string Detail)
{
    public string Code() => Codes.Of(Reason);

    public Hold ForOutsiders() => Reason == HoldReason.OverDemand ? this with { Detail = "With it, the day's tonnes pass the demand." } : this;
}

/// <summary>Reasons and statuses as files, commands and the API spell them, such as <c>unknown-truck</c>.</summary>
internal static class Codes
{
    public static string Of<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName($"{value}");

    /// <param name="what">The option or parameter, for the message.</param>
    public static T? Parse<T>(string? code, string what)
        where T : struct, Enum => code is null ? null
        : Enum.GetValues<T>().Where(value => Of(value).Equals(code, StringComparison.OrdinalIgnoreCase)).ToList() is [var found] ? found
        : throw new BadInputException(
            $"{what} is {InputText.Quote(code)}, and must be one of {string.Join(", ", Enum.GetValues<T>().Select(Of))}");
}
