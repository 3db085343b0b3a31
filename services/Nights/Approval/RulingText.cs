using CwPipeline.Domain;

namespace CwPipeline.Nights.Approval;

/// <summary>Validates what a person writes into the audit trail.</summary>
internal static class RulingText
{
    public static string Name(string? text) => Require(text, "the name of who decides", maxLength: 100);

    public static string Reason(string? text) => Require(text, "the reason", maxLength: 2000);

    public static string Reference(string? text) => Require(text, "the payment's reference", maxLength: 100);

    private static string Require(string? text, string fieldName, int maxLength) => text?.Trim() switch
    {
        null or "" => throw new BadInputException($"give {fieldName}"),
        var trimmed when trimmed.Length > maxLength => throw new BadInputException($"{fieldName} is over the limit of {maxLength:N0} characters"),
        var trimmed when trimmed.Any(letter => char.IsControl(letter) && letter is not ('\n' or '\r' or '\t')) =>
            throw new BadInputException($"{fieldName} holds a control character"),
        var trimmed => trimmed,
    };
}
