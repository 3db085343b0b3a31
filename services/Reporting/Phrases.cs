using System.Globalization;
using System.Text.Json;
using CwPipeline.Platform;

namespace CwPipeline.Reporting;

/// <summary>The words of one language, by their English. The console reads the same file.</summary>
internal sealed class Phrases(string language, IReadOnlyDictionary<string, string> translations)
{
    private static readonly Lazy<Phrases> Chinese = new(() =>
    {
        using var file = typeof(Phrases).Assembly.GetManifestResourceStream("CwPipeline.Reporting.wwwroot.zh.json")!;
        using var json = JsonDocument.Parse(file);
        return new Phrases("zh-CN", json.RootElement.EnumerateObject().ToDictionary(phrase => phrase.Name, phrase => phrase.Value.GetString()!));
    });

    public static Phrases English { get; } = new("en", new Dictionary<string, string>());

    /// <summary>As HTML's lang attribute has it.</summary>
    public string Language => language;

    public static Phrases In(string language) => language switch
    {
        "en" => English,
        "zh" => Chinese.Value,
        _ => throw new BadInputException("the language must be en or zh"),
    };

    public string Of(string english, params object?[] values) =>
        string.Format(CultureInfo.InvariantCulture, translations.GetValueOrDefault(english, english), values);
}
