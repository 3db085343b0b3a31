using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using CwPipeline.Drill;
using CwPipeline.Host;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Deployed;

public sealed class BrokerTlsTests : IDisposable
{
    private readonly Workspace workspace = Workspace.Little();

    public void Dispose() => workspace.Dispose();

    [SkippableFact]
    public async Task Amqps_on_any_port_needs_a_certificate_from_the_named_authority_for_the_named_host()
    {
        Skip.IfNot(PrivateBroker.IsInstalled, "No RabbitMQ: install Debian's rabbitmq-server.");
        var (authority, stranger, port) = (Issue("authority"), Issue("stranger"), Ports.Free());
        using var broker = new PrivateBroker($"""
            listeners.ssl.1 = 127.0.0.1:{port}
            ssl_options.cacertfile = {authority}
            ssl_options.certfile = {workspace.PathOf("authority-server.pem")}
            ssl_options.keyfile = {workspace.PathOf("authority-server.key")}
            ssl_options.verify = verify_none
            """);
        await broker.Start();
        var address = $"amqps://guest:guest@127.0.0.1:{port}/";

        var refused = await Task.WhenAll(
            Plan(address, null), Plan(address, stranger), Plan(address.Replace("127.0.0.1", "localhost", StringComparison.Ordinal), authority));
        var inTheClear = await Plan(broker.Address.Replace("amqp:", "amqps:", StringComparison.Ordinal), authority);

        Assert.All(refused, outcome => Assert.Contains("TLS failed", outcome.Expect(ExitCode.Unavailable).Errors));
        Assert.Contains("the broker at 127.0.0.1", inTheClear.Expect(ExitCode.Unavailable).Errors);
        await using var served = await Served.Start(workspace, ("ConnectionStrings:RabbitMq", address), ("Cw:BrokerAuthority", authority));
        (await Plan(address, authority)).Expect(ExitCode.Done);
    }

    [Theory]
    [InlineData("amqp", "authority.pem", "unless the broker's address begins with amqps")]
    [InlineData("amqps", "missing.pem", "missing.pem: the broker's authority cannot be read")]
    [InlineData("amqps", "authority-server.key", "holds a certificate")]
    public async Task An_authority_that_would_have_no_effect_is_refused(string scheme, string file, string cause)
    {
        Issue("authority");

        Assert.Contains(cause, (await Plan($"{scheme}://127.0.0.1:{Ports.Free()}/", workspace.PathOf(file))).Expect(ExitCode.BadInput).Errors);
    }

    private Task<Outcome> Plan(string broker, string authority)
    {
        var config = workspace.PathOf($"{Guid.NewGuid()}.json");
        File.WriteAllText(
            config, JsonSerializer.Serialize(new { ConnectionStrings = new { RabbitMq = broker }, Cw = new { BrokerAuthority = authority } }));
        return workspace.Do("plan", "--config", config);
    }

    /// <summary>Writes a new authority's certificate, and one from it for 127.0.0.1 with its key.</summary>
    /// <returns>The authority's file.</returns>
    private string Issue(string name)
    {
        using ECDsa rootKey = ECDsa.Create(ECCurve.NamedCurves.nistP256), key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var (from, until) = (DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        var rootRequest = new CertificateRequest($"CN={name}", rootKey, HashAlgorithmName.SHA256);
        rootRequest.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        using var root = rootRequest.CreateSelfSigned(from, until);
        var (request, names) = (new CertificateRequest("CN=broker", key, HashAlgorithmName.SHA256), new SubjectAlternativeNameBuilder());
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var server = request.Create(root, from, until, [1]);
        File.WriteAllText(workspace.PathOf($"{name}-server.pem"), server.ExportCertificatePem() + "\n");
        File.WriteAllText(workspace.PathOf($"{name}-server.key"), key.ExportPkcs8PrivateKeyPem() + "\n");
        File.WriteAllText(workspace.PathOf($"{name}.pem"), root.ExportCertificatePem() + "\n");
        return workspace.PathOf($"{name}.pem");
    }
}
