using System.Globalization;
using System.Text.Json;
using CwPipeline.Domain;

namespace CwPipeline.Reporting.Localization;

/// <summary>Translates phrases, keyed by their English text. The web console's scripts read the same <c>zh.json</c>.</summary>
internal sealed class Localizer(string language, IReadOnlyDictionary<string, string> translations)
{
    private static readonly Lazy<Localizer> Chinese = new(() =>
    {
        using var file = typeof(Localizer).Assembly.GetManifestResourceStream(typeof(Localizer), "zh.json")!;
        using var json = JsonDocument.Parse(file);
        return new Localizer("zh-CN", json.RootElement.EnumerateObject().ToDictionary(phrase => phrase.Name, phrase => phrase.Value.GetString()!));
    });

    public static Localizer English { get; } = new("en", new Dictionary<string, string>());

    /// <summary>The value for HTML's <c>lang</c> attribute.</summary>
    public string Language => language;

    public static Localizer For(string language) => language switch
    {
        "en" => English,
        "zh" => Chinese.Value,
        _ => throw new BadInputException("the language must be en or zh"),
    };

    public string Translate(string english, params object?[] values) =>
        string.Format(CultureInfo.InvariantCulture, translations.GetValueOrDefault(english, english), values);
}
