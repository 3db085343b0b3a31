using CwPipeline.Domain;
using DbUp.Builder;

namespace CwPipeline.Platform.Storage;

/// <summary>Applies one database engine's migration scripts. The caller must hold the lock that keeps other processes from migrating.</summary>
internal sealed class Migrations(string engine)
{
    public IReadOnlyList<string> Names { get; } =
    [
        .. typeof(Migrations).Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith($"CwPipeline.Platform.Storage.Migrations.{engine}.", StringComparison.Ordinal)),
    ];

    public static UnavailableException TooNew(string store) => new($"{store} cannot be used: a later version of cw has written to it");

    public static UnavailableException NoStore(string store) => new($"{store} cannot be used: cw has never written to it; check its name");

    /// <param name="mayCreate">Whether a database that no release has written to becomes a new store. Otherwise it is refused.</param>
    public void Apply(UpgradeEngineBuilder target, string store, bool mayCreate)
    {
        var upgrader = target.WithScriptsEmbeddedInAssembly(typeof(Migrations).Assembly, Names.Contains).WithTransaction().LogToNowhere().Build();
        var executed = upgrader.GetExecutedScripts();
        if (!mayCreate && !executed.Intersect(Names).Any())
        {
            throw NoStore(store);
        }

        if (executed.Except(Names).Any())
        {
            throw TooNew(store);
        }

        if (upgrader.PerformUpgrade() is { Successful: false, Error: var error })
        {
            throw new IOException(error.Message, error);
        }
    }
}
