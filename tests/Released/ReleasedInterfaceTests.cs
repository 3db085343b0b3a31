using System.CommandLine;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using CwPipeline.Core;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Host;
using CwPipeline.Messages;
using CwPipeline.Tests.Support;
using Microsoft.AspNetCore.Routing;

namespace CwPipeline.Tests.Released;

/// <summary>Each text file here lists the options, routes and public members of the release that it is named after. None may go.</summary>
public partial class ReleasedInterfaceTests
{
    [Fact]
    public async Task Every_released_option_route_and_public_member_is_still_there()
    {
        using var workspace = Workspace.Hamlet();
        await using var served = await Served.Start(workspace);
        string[] today =
        [
            .. Cli.Root().Subcommands.SelectMany(command => Usage(command, "cw")),
            .. served.Endpoints.OfType<RouteEndpoint>().SelectMany(Routes),
            .. new[] { typeof(Scenario), typeof(RunRequest), typeof(Planner) }.SelectMany(type => type.Assembly.ExportedTypes).SelectMany(Members),
        ];

        // For the next release to keep.
        File.WriteAllLines(Path.Combine(AppContext.BaseDirectory, "interface.txt"), today.Order(StringComparer.Ordinal));

        var released = Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "Released"), "*.txt").SelectMany(File.ReadLines).ToList();
        Assert.NotEmpty(released);
        Assert.Empty(released.Except(today));
    }

    private static IEnumerable<string> Usage(Command command, string parent)
    {
        var name = $"{parent} {command.Name}";
        return command.Options.SelectMany(option => option.Aliases.Prepend(option.Name))
            .Concat(command.Arguments.Select(argument => argument.Name)).Select(word => $"{name} {word}")
            .Concat(command.Subcommands.SelectMany(below => Usage(below, name))).Prepend(name);
    }

    private static IEnumerable<string> Routes(RouteEndpoint endpoint) =>
        from method in endpoint.Metadata.GetMetadata<HttpMethodMetadata>()?.HttpMethods ?? ["GET"]
        where endpoint.RoutePattern.RawText.StartsWith("/api/", StringComparison.Ordinal)
        select $"{method} {endpoint.RoutePattern.RawText.TrimEnd('/')}";

    /// <summary>What the compiler adds to a record follows from its constructor and properties.</summary>
    private static IEnumerable<string> Members(Type type) =>
        from member in type.GetMembers(BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly)
        where !member.IsDefined(typeof(CompilerGeneratedAttribute)) && member is not (MethodInfo { IsSpecialName: true } or { Name: "value__" })
        let parameters = (member as MethodBase)?.GetParameters().Select(parameter => parameter.Name) ?? []
        select $"{type.FullName}: {Namespace().Replace($"{member}", "")} {string.Join(' ', parameters)}".TrimEnd();

    [GeneratedRegex(@"(System|CwPipeline)(\.\w+)*\.")]
    private static partial Regex Namespace();
}
