using CwPipeline.Domain;
using Microsoft.Extensions.Configuration;

namespace CwPipeline.Platform;

/// <summary>Reads and checks the configuration's section <c>Cw</c>, from which each layer binds its own options.</summary>
internal static class OptionsSection
{
    public const string Name = "Cw";

    /// <exception cref="BadInputException">If a value cannot be read as its type.</exception>
    public static TOptions Bind<TOptions>(IConfiguration configuration, TOptions defaults)
        where TOptions : class
    {
        try
        {
            configuration.GetSection(Name).Bind(defaults);
            return defaults;
        }
        catch (InvalidOperationException error)
        {
            throw new BadInputException(error.Message);
        }
    }

    /// <summary>Throws on a key that no options class has. A misspelt key would otherwise be ignored silently.</summary>
    public static void RefuseUnknownKeys(IConfiguration configuration, params Type[] options)
    {
        var keys = options.SelectMany(type => type.GetProperties()).Select(key => key.Name).ToList();
        if (configuration.GetSection(Name).GetChildren()
            .FirstOrDefault(key => !keys.Contains(key.Key, StringComparer.OrdinalIgnoreCase)) is { } unknown)
        {
            throw new BadInputException($"the configuration's {unknown.Path} is unknown; the keys are {string.Join(", ", keys)}");
        }
    }

    /// <summary>Treats blank as unset, since Docker Compose passes an unset variable as an empty string.</summary>
    public static string? NullIfBlank(string? text) => string.IsNullOrWhiteSpace(text) ? null : text;

    public static void Require(bool condition, string key, string expected)
    {
        if (!condition)
        {
            throw new BadInputException($"the configuration's {Name}:{key} must be {expected}");
        }
    }

    public static void RequireAddress(string? value, string key) => Require(
        value is null || (Uri.TryCreate(value, UriKind.Absolute, out var address) && address.Scheme is "http" or "https"),
        key,
        "an http or https address");

    /// <summary>The upper limit catches a bare number such as 30, which the binder reads as days.</summary>
    public static void RequireTime(TimeSpan value, string key, int minSeconds) => Require(
        value >= TimeSpan.FromSeconds(minSeconds) && value < TimeSpan.FromDays(1), key, $"a time from 00:00:{minSeconds:00} to 23:59:59");
}
