using System.Globalization;
using System.Text.Json;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Reporting.Localization;

/// <summary>Translates phrases, keyed by their English text. The web console's scripts read the same phrases.</summary>
/// <param name="messages">Templates for <see cref="TranslateMessage"/>, from the files whose names end in <c>-messages.json</c>.</param>
internal sealed class Localizer(string language, IReadOnlyDictionary<string, string> translations, IReadOnlyDictionary<string, string> messages)
{
    private static readonly Lazy<Localizer> Chinese =
        new(() => new Localizer("zh-CN", Read("zh", areMessages: false), Read("zh", areMessages: true)));

    private readonly MessageTranslator translator = new(messages.Select(message => new MessageTemplate(message.Key, message.Value)));

    public static Localizer English { get; } = new("en", new Dictionary<string, string>(), new Dictionary<string, string>());

    /// <summary>The value for HTML's <c>lang</c> attribute.</summary>
    public string Language => language;

    public IReadOnlyDictionary<string, string> Translations => translations;

    public IReadOnlyDictionary<string, string> Messages => messages;

    public static Localizer For(string language) => language switch
    {
        "en" => English,
        "zh" => Chinese.Value,
        _ => throw new BadInputException("the language must be en or zh"),
    };

    public string Translate(string english, params object?[] values) =>
        string.Format(CultureInfo.InvariantCulture, translations.GetValueOrDefault(english, english), values);

    /// <summary>Only the default material is translated. Other names are the user's own.</summary>
    public string Material(string name) => name == Demand.DefaultMaterial ? Translate(name) : name;

    /// <summary>Translates a finished English message, such as a problem's cause or an alert. Names and figures in it stay as they are.</summary>
    public string TranslateMessage(string message) => translator.Translate(message);

    /// <summary>Joins the files in a language's folder, one for each part of the product.</summary>
    private static Dictionary<string, string> Read(string folder, bool areMessages)
    {
        var (assembly, phrases) = (typeof(Localizer).Assembly, new Dictionary<string, string>());
        var prefix = $"{typeof(Localizer).Namespace}.{folder}.";
        var names = assembly.GetManifestResourceNames().Where(name => name.StartsWith(prefix, StringComparison.Ordinal));
        foreach (var name in names.Where(name => name.EndsWith("-messages.json", StringComparison.Ordinal) == areMessages))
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
