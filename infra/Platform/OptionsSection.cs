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

    /// <summary>A misspelt key would otherwise leave its default in force without a word.</summary>
    public static void RefuseUnknownKeys(IConfiguration configuration, params Type[] options)
    {
        var keys = options.SelectMany(type => type.GetProperties()).Select(key => key.Name).ToList();
        if (configuration.GetSection(Name).GetChildren().FirstOrDefault(key => !keys.Contains(key.Key, StringComparer.OrdinalIgnoreCase)) is { } unknown)
        {
            throw new BadInputException($"the configuration's {unknown.Path} is unknown; the keys are {string.Join(", ", keys)}");
        }
    }

    /// <summary>A compose file passes an unset variable on as an empty one.</summary>
    public static string? NullIfBlank(string? text) => string.IsNullOrWhiteSpace(text) ? null : text;

    public static void Require(bool holds, string key, string expected)
    {
        if (!holds)
        {
            throw new BadInputException($"the configuration's {Name}:{key} must be {expected}");
        }
    }

    public static void RequireAddress(string? value, string key) => Require(
        value is null || (Uri.TryCreate(value, UriKind.Absolute, out var address) && address.Scheme is "http" or "https"),
        key,
        "an http or https address");

    /// <summary>The upper limit catches a bare number such as 30, which the binder reads as days.</summary>
    public static void RequireTime(TimeSpan value, string key, int leastSeconds) => Require(
        value >= TimeSpan.FromSeconds(leastSeconds) && value < TimeSpan.FromDays(1), key, $"a time from 00:00:{leastSeconds:00} to 23:59:59");
}
