using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using CwPipeline.Domain;
using MassTransit;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace CwPipeline.Platform.Messaging;

/// <summary>
/// Where the broker is, and how its certificate is checked. Left alone, MassTransit turns TLS on by the port and trusts any authority,
/// and RabbitMQ's client accepts any host name.
/// </summary>
internal sealed class BrokerConnection
{
    private const int TlsPort = 5671;

    private static readonly Oid ServerAuthentication = new("1.3.6.1.5.5.7.3.1");

    private readonly X509Certificate2Collection authorities = [];

    /// <exception cref="BadInputException">If the address or the authority's file is unusable.</exception>
    public BrokerConnection(PlatformOptions options)
    {
        var address = Uri.TryCreate(options.RabbitMq, UriKind.Absolute, out var given) && given.Scheme is "amqp" or "amqps"
            ? given
            : throw new BadInputException("ConnectionStrings:RabbitMq is not an address such as amqp://user:password@host:5672/");
        UsesTls = address.Scheme == "amqps" || address.Port == TlsPort;
        Address = UsesTls && address.IsDefaultPort ? new UriBuilder(address) { Port = TlsPort }.Uri : address;
        if (options.BrokerAuthority is { } path)
        {
            OptionsSection.Require(UsesTls, nameof(options.BrokerAuthority), "left out, unless the broker's address begins with amqps");
            LoadAuthorities(path);
        }
    }

    public Uri Address { get; }

    private bool UsesTls { get; }

    public void Configure(IRabbitMqHostConfigurator host)
    {
        if (UsesTls)
        {
            host.UseSsl(tls => (tls.Protocol, tls.ServerName, tls.CertificateValidationCallback) = (SslProtocols.None, Address.IdnHost, IsTrusted));
        }
    }

    /// <summary>Opens one connection, apart from the bus.</summary>
    /// <returns>Why that failed, or null if it did not.</returns>
    public async Task<string?> FindFault(CancellationToken cancellation)
    {
        var factory = new ConnectionFactory { Uri = Address, AutomaticRecoveryEnabled = false };
        factory.Ssl = new SslOption(Address.IdnHost, enabled: UsesTls) { Version = SslProtocols.None, CertificateValidationCallback = IsTrusted };
        try
        {
            await using var connection = await factory.CreateConnectionAsync(cancellation);
            return null;
        }
        catch (BrokerUnreachableException error)
        {
            return error.GetBaseException() is AuthenticationException
                ? $"TLS failed; its certificate must be in date, name {Address.Host}, and come from a public authority or Cw:BrokerAuthority"
                : error.GetBaseException().Message;
        }
    }

    private void LoadAuthorities(string path)
    {
        try
        {
            authorities.ImportFromPemFile(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or CryptographicException)
        {
            throw new BadInputException($"{path}: the broker's authority cannot be read: {error.Message}");
        }

        OptionsSection.Require(authorities.Count > 0, nameof(PlatformOptions.BrokerAuthority), "a file that holds a certificate in PEM form");
    }

    /// <summary>A private authority replaces the system's. The host's name must match either way.</summary>
    private bool IsTrusted(object sender, X509Certificate? certificate, X509Chain? presented, SslPolicyErrors errors)
    {
        if (authorities.Count == 0 || (errors & ~SslPolicyErrors.RemoteCertificateChainErrors) != 0 || certificate is not X509Certificate2 leaf)
        {
            return authorities.Count == 0 && errors == SslPolicyErrors.None;
        }

        using var chain = new X509Chain();
        (chain.ChainPolicy.TrustMode, chain.ChainPolicy.RevocationMode) = (X509ChainTrustMode.CustomRootTrust, X509RevocationMode.NoCheck);
        chain.ChainPolicy.ApplicationPolicy.Add(ServerAuthentication);
        chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
        chain.ChainPolicy.ExtraStore.AddRange(presented?.ChainPolicy.ExtraStore ?? []);
        return chain.Build(leaf);
    }
}
