using CwPipeline.Platform;
using CwPipeline.Tests.Support;

namespace CwPipeline.Tests.Platform;

public sealed class SqliteStoreTests : StoreSuite, IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    private protected override PlatformOptions Options() => new() { Data = workspace.Data };

    private protected override string MarkAsLater() => "PRAGMA user_version = 9999";
}
