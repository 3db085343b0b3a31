using System.Globalization;
using System.Text.Json;
using CwPipeline.Domain;

namespace CwPipeline.Reporting.Localization;

/// <summary>Translates phrases, keyed by their English text. The web console's scripts read the same phrases.</summary>
internal sealed class Localizer(string language, IReadOnlyDictionary<string, string> translations)
{
    private static readonly Lazy<Localizer> Chinese = new(() => new Localizer("zh-CN", Read("zh")));

    public static Localizer English { get; } = new("en", new Dictionary<string, string>());

    /// <summary>The value for HTML's <c>lang</c> attribute.</summary>
    public string Language => language;

    public IReadOnlyDictionary<string, string> Translations => translations;

    public static Localizer For(string language) => language switch
    {
        "en" => English,
        "zh" => Chinese.Value,
        _ => throw new BadInputException("the language must be en or zh"),
    };

    public string Translate(string english, params object?[] values) =>
        string.Format(CultureInfo.InvariantCulture, translations.GetValueOrDefault(english, english), values);

    /// <summary>Joins the files in a language's folder, one for each part of the product.</summary>
    private static Dictionary<string, string> Read(string folder)
    {
        var (assembly, phrases) = (typeof(Localizer).Assembly, new Dictionary<string, string>());
        var prefix = $"{typeof(Localizer).Namespace}.{folder}.";
        foreach (var name in assembly.GetManifestResourceNames().Where(name => name.StartsWith(prefix, StringComparison.Ordinal)))
        {
            using var file = assembly.GetManifestResourceStream(name)!;
            using var json = JsonDocument.Parse(file);
            foreach (var phrase in json.RootElement.EnumerateObject())
            {
                phrases.TryAdd(phrase.Name, phrase.Value.GetString()!);
            }
        }

        return phrases;
    }
}
