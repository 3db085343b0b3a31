namespace CwPipeline.Core.Inputs.Cells;

/// <summary>Parses an enum value from its name or an alias. Aliases are in the form of <see cref="InputText.Key"/>, separated by spaces.</summary>
internal static class Choices
{
    public static T? Find<T>(string text, IReadOnlyDictionary<T, string> aliases)
        where T : struct, Enum =>
        aliases.Where(value => value.Value.Split(' ').Append(Name(value.Key)).Contains(InputText.Key(text))).ToList() is [var only] ? only.Key : null;

    public static string Refusal<T>(string column, string text, IReadOnlyDictionary<T, string> aliases)
        where T : struct, Enum => $"{column} is {InputText.Quote(text)}, and must be one of {string.Join(", ", aliases.Keys.Select(Name))}";

    public static string Name<T>(T value)
        where T : struct, Enum => $"{value}".ToLowerInvariant();
}
