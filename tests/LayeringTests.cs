using System.Reflection;
using ArchUnitNET.Loader;
using ArchUnitNET.xUnit;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Domain.Schemes;
using CwPipeline.Messages;
using CwPipeline.Platform.Messaging;
using CwPipeline.Platform.Storage;
using static ArchUnitNET.Fluent.ArchRuleDefinition;

namespace CwPipeline.Tests;

public class LayeringTests
{
    private const string Checker = "CwPipeline.Domain.Checking";

    private static readonly string[] ServiceNames = ["Ingestion", "NetworkBuilder", "LowerLevelSolver", "SubsidyDesigner", "Reporting"];

    private static readonly Lazy<ArchUnitNET.Domain.Architecture> Code = new(() =>
        new ArchLoader().LoadAssemblies(Load("Domain"), Load("Messages"), Load("Core"), Load("Platform")).Build());

    public static TheoryData<string> Services => [.. ServiceNames];

    public static TheoryData<string> AbovePlatform => [.. ServiceNames, "Nights", "WebConsole"];

    [Theory]
    [InlineData("Domain")]
    [InlineData("Messages")]
    public void The_contracts_reference_only_the_base_library(string project) => Assert.All(
        References(project), name => Assert.Matches(@"^(System\.(Runtime|Collections|Linq|Memory|Numerics\.Vectors)|CwPipeline\.Domain$)", name));

    /// <summary>A list of what is allowed, so that a new package fails until somebody has decided that the library's users should get it.</summary>
    [Fact]
    public void Core_references_no_infrastructure() => Assert.All(References("Core"), name => Assert.Matches(
        @"^(CwPipeline\.(Domain|Messages)|CsvHelper|ExcelDataReader|OpenMcdf|Google\.OrTools|Microsoft\.Win32\.Primitives" +
        @"|System\.(?!Net\.|Data\.Sql).*)$",
        name));

    /// <summary>An unused reference leaves no trace in the assembly, but still reaches every program that uses the library.</summary>
    [Fact]
    public void A_program_that_uses_core_gets_no_infrastructure() => Assert.DoesNotMatch(
        "(?i)MassTransit|RabbitMQ|Dapper|Sql|AspNet|CwPipeline.Platform",
        File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "PlanADay.deps.json"))
            + File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "PlanADay.runtimeconfig.json")));

    [Fact]
    public void The_platform_references_only_the_contracts() =>
        Assert.Equal(["CwPipeline.Domain", "CwPipeline.Messages"], References("Platform").Where(IsOurs).Order());

    /// <summary>It may route and store these types, but nothing in it may look inside one.</summary>
    [Fact]
    public void The_platform_holds_no_policy() =>
        Types().That().ResideInNamespaceMatching(@"^CwPipeline\.Platform").And().DoNotHaveName(nameof(Queues)).And().DoNotHaveName(nameof(StoredJson))
            .Should().NotDependOnAny(Types().That().Are(
                typeof(Night), typeof(Amendment), typeof(DesignAbandoned), typeof(Job), typeof(Scenario), typeof(Settings), typeof(Fee)))
            .Check(Code.Value);

    [Fact]
    public void The_nightly_workflow_references_no_service() => Assert.Equal(
        ["CwPipeline.Core", "CwPipeline.Domain", "CwPipeline.Messages", "CwPipeline.Platform"], References("Nights").Where(IsOurs).Order());

    [Theory]
    [MemberData(nameof(Services))]
    public void A_service_references_no_other(string service) => Assert.Subset(
        new HashSet<string> { "CwPipeline.Core", "CwPipeline.Domain", "CwPipeline.Messages", "CwPipeline.Nights", "CwPipeline.Platform" },
        References(service).Where(IsOurs).ToHashSet());

    [Theory]
    [MemberData(nameof(AbovePlatform))]
    public void Only_the_platform_knows_a_database(string project) =>
        Assert.DoesNotContain(References(project), name => name is "Dapper" or "Microsoft.Data.Sqlite" or "Microsoft.Data.SqlClient");

    [Theory]
    [MemberData(nameof(AbovePlatform))]
    [InlineData("Platform")]
    public void Only_the_library_exports_types(string project) => Assert.Empty(Load(project).GetExportedTypes());

    [Fact]
    public void The_solver_and_the_network_use_nothing_of_the_checker() =>
        Types().That().ResideInNamespaceMatching(@"^CwPipeline\.(Core\.(Solver|Networks|Replanning|FeeDesign)|Domain\.Networks)")
            .Should().NotDependOnAny(Types().That().ResideInNamespace(Checker))
            .Check(Code.Value);

    [Fact]
    public void The_checker_uses_nothing_of_the_network() =>
        Types().That().ResideInNamespace(Checker)
            .Should().NotDependOnAny(Types().That().ResideInNamespace("CwPipeline.Domain.Networks"))
            .Check(Code.Value);

    private static Assembly Load(string project) => Assembly.Load($"CwPipeline.{project}");

    private static IEnumerable<string> References(string project) => Load(project).GetReferencedAssemblies().Select(name => name.Name);

    private static bool IsOurs(string name) => name == "cw" || name.StartsWith("CwPipeline.", StringComparison.Ordinal);
}
