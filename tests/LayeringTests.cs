using System.Reflection;
using ArchUnitNET.Loader;
using ArchUnitNET.xUnit;
using static ArchUnitNET.Fluent.ArchRuleDefinition;

namespace CwPipeline.Tests;

public class LayeringTests
{
    private static readonly string[] ServiceNames = ["Ingestion", "NetworkBuilder", "LowerLevelSolver", "SubsidyDesigner", "Reporting"];

    private static readonly Lazy<ArchUnitNET.Domain.Architecture> Code = new(() =>
        new ArchLoader().LoadAssemblies([Load("Domain"), .. ServiceNames.Select(Load)]).Build());

    public static TheoryData<string> Services => [.. ServiceNames];

    [Theory]
    [MemberData(nameof(Services))]
    public void A_service_references_only_the_contracts_and_the_platform(string service) =>
        Assert.Equal(["CwPipeline.Domain", "CwPipeline.Messages", "CwPipeline.Platform"], References(service).Where(IsOurs).Order());

    [Theory]
    [MemberData(nameof(Services))]
    public void A_service_knows_no_database(string service) =>
        Assert.DoesNotContain(References(service), name => name is "Dapper" or "Microsoft.Data.Sqlite" or "Microsoft.Data.SqlClient");

    [Theory]
    [MemberData(nameof(Services))]
    public void A_service_exports_no_types(string service) => Assert.Empty(Load(service).GetExportedTypes());

    [Fact]
    public void The_platform_references_no_service() =>
        Assert.Equal(["CwPipeline.Domain", "CwPipeline.Messages"], References("Platform").Where(IsOurs).Order());

    [Fact]
    public void The_domain_references_only_the_base_library() =>
        Assert.All(References("Domain"), name => Assert.Matches(@"^System\.(Runtime|Collections|Linq|Memory)", name));

    [Fact]
    public void The_solver_and_the_network_builder_use_nothing_of_the_checker() =>
        Types().That().ResideInNamespaceMatching(@"^CwPipeline\.(LowerLevelSolver|NetworkBuilder|Domain\.Networks)")
            .Should().NotDependOnAny(Types().That().ResideInNamespace("CwPipeline.Domain.Checking"))
            .Check(Code.Value);

    [Fact]
    public void The_checker_uses_nothing_of_the_network() =>
        Types().That().ResideInNamespace("CwPipeline.Domain.Checking")
            .Should().NotDependOnAny(Types().That().ResideInNamespace("CwPipeline.Domain.Networks"))
            .Check(Code.Value);

    private static Assembly Load(string project) => Assembly.Load($"CwPipeline.{project}");

    private static IEnumerable<string> References(string project) => Load(project).GetReferencedAssemblies().Select(name => name.Name);

    private static bool IsOurs(string name) => name == "cw" || name.StartsWith("CwPipeline.", StringComparison.Ordinal);
}
