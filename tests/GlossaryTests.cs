using System.Reflection;
using System.Text.RegularExpressions;
using CwPipeline.Core;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Messages;
using CwPipeline.Nights.Approval;
using CwPipeline.Platform.Runs;

namespace CwPipeline.Tests;

public class GlossaryTests
{
    [Fact]
    public void Every_name_in_the_glossary_is_in_the_code()
    {
        Type[] layers = [typeof(Scenario), typeof(RunRequest), typeof(Planner), typeof(Step), typeof(Ruling)];
        var known = layers.SelectMany(layer => layer.Assembly.GetTypes()).SelectMany(Names).ToHashSet();
        var page = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "docs", "glossary.md"));

        var named = Regex.Matches(page, @"`([A-Z][\w.]+)`").Select(name => name.Groups[1].Value).ToList();

        Assert.InRange(named.Count, 80, 1000);
        Assert.Empty(named.Except(known));

        static IEnumerable<string> Names(Type type) =>
            type.GetMembers(BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static)
                .Select(member => $"{type.Name}.{member.Name}").Append(type.Name.Split('`')[0]);
    }
}
